// Prints how many 200-byte Data packets a second ndn-cxx's KeyChain signs with ECDSA P-256.
//
//   sign MILLISECONDS

#include <ndn-cxx/security/key-chain.hpp>
#include <ndn-cxx/security/signing-helpers.hpp>

#include <chrono>
#include <iostream>

int
main(int argc, char** argv)
{
  if (argc != 2) {
    std::cerr << "usage: sign MILLISECONDS\n";
    return 2;
  }
  ndn::KeyChain keyChain("pib-memory:", "tpm-memory:");
  const auto signer = ndn::signingByIdentity(keyChain.createIdentity("/bench/site/sensor"));
  const std::vector<uint8_t> content(200);

  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  const auto end = start + std::chrono::milliseconds(std::stol(argv[1]));
  uint64_t count = 0;
  while (Clock::now() < end) {
    ndn::Data data(ndn::Name("/bench/site/sensor/temp").appendSequenceNumber(count++));
    data.setContent(content);
    keyChain.sign(data, signer);
  }
  std::cout << count / std::chrono::duration<double>(Clock::now() - start).count() << "\n";
}
