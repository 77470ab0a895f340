package dev.phygate.ndn;

/** A key, as far as a packet needs to know it. */
public interface PacketSigner {
  SignatureInfo signatureInfo();

  byte[] signatureOver(byte[] signedPortion);
}
