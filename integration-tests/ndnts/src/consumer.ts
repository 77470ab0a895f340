// Finds the latest reading under a prefix by RDR, verifies it, and prints one line of JSON.
//
//   node consumer.js SOCKET ANCHOR PREFIX

import { consume } from "@ndn/endpoint";
import { AltUri } from "@ndn/naming-convention2";
import { UnixTransport } from "@ndn/node-transport";
import type { Data, Verifier } from "@ndn/packet";
import { retrieveMetadata } from "@ndn/rdr";
import { readCertificate, verifyChain } from "./trust.js";

const [socketPath, anchorFile, prefix] = process.argv.slice(2);
if (socketPath === undefined || anchorFile === undefined || prefix === undefined) {
  throw new Error("usage: consumer.js SOCKET ANCHOR PREFIX");
}

const anchor = await readCertificate(anchorFile);
const verifier: Verifier = {
  async verify(packet: Verifier.Verifiable): Promise<void> {
    await verifyChain(packet as Data, anchor);
  },
};

const face = await UnixTransport.createFace({}, socketPath);
try {
  const metadata = await retrieveMetadata(AltUri.parseName(prefix), { verifier });
  const reading = await consume(metadata.name);
  const chain = await verifyChain(reading, anchor);
  console.log(
    JSON.stringify({
      name: AltUri.ofName(reading.name),
      content: new TextDecoder().decode(reading.content),
      chain: chain.map((certificate) => AltUri.ofName(certificate.name)),
    }),
  );
} finally {
  face.close();
}
