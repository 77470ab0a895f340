// Gives one Data packet to ndn-cxx's ValidatorConfig, which fetches the certificates it needs.
// The stock tools verify nothing, so this stands for an ordinary ndn-cxx application.
//
//   validate CONFIGURATION < PACKET

#include <ndn-cxx/face.hpp>
#include <ndn-cxx/security/validator-config.hpp>

#include <iostream>

int
main(int argc, char** argv)
{
  if (argc != 2) {
    std::cerr << "usage: validate CONFIGURATION < PACKET\n";
    return 2;
  }
  ndn::Face face;
  ndn::security::ValidatorConfig validator(face);
  validator.load(argv[1]);

  int status = 2;
  validator.validate(
    ndn::Data(ndn::Block::fromStream(std::cin)),
    [&](const ndn::Data&) {
      std::cout << "accepted\n";
      status = 0;
    },
    [&](const ndn::Data&, const ndn::security::ValidationError& error) {
      std::cout << "rejected: " << error << "\n";
      status = 1;
    });
  face.processEvents();
  return status;
}
