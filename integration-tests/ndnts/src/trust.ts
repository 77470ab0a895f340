// A hierarchical validator made of NDNts's own decoding and cryptography.

import { readFile } from "node:fs/promises";
import { consume } from "@ndn/endpoint";
import { Certificate, CertNaming, createVerifier, SigningAlgorithmListFull } from "@ndn/keychain";
import { Data, Interest, type Name } from "@ndn/packet";
import { Decoder } from "@ndn/tlv";

const MAX_CHAIN_LENGTH = 8;

export async function readCertificate(file: string): Promise<Certificate> {
  const wire = Buffer.from(await readFile(file, "utf8"), "base64");
  return Certificate.fromData(Decoder.decode(wire, Data));
}

async function fetchCertificate(keyName: Name): Promise<Certificate> {
  return Certificate.fromData(
    await consume(new Interest(keyName, Interest.CanBePrefix, Interest.MustBeFresh)),
  );
}

/** Returns the certificates from the packet's signer to the anchor, or throws. */
export async function verifyChain(packet: Data, anchor: Certificate): Promise<Certificate[]> {
  const chain: Certificate[] = [];
  for (let signed = packet; chain.length < MAX_CHAIN_LENGTH; ) {
    const keyName = signed.sigInfo.keyLocator?.name;
    if (keyName === undefined || !CertNaming.toSubjectName(keyName).isPrefixOf(signed.name)) {
      throw new Error(`${signed.name} is not signed by its owner`);
    }
    const anchored = CertNaming.toKeyName(keyName).equals(CertNaming.toKeyName(anchor.name));
    const signer = anchored ? anchor : await fetchCertificate(keyName);
    signer.checkValidity();
    await (await createVerifier(signer, { algoList: SigningAlgorithmListFull })).verify(signed);
    chain.push(signer);
    if (anchored) {
      return chain;
    }
    signed = signer.data;
  }
  throw new Error(`the chain of ${packet.name} does not reach the anchor`);
}
