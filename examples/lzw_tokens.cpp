// Prints how LZW and the entropy see a short text.
#include <gifsnug/lz.hpp>
#include <iostream>

int main() {
  namespace lz = gifsnug::lz;
  const gifsnug::Bytes text{'a', 'a', 'b', 'b', 'a', 'b', 'a', 'b', 'a'};
  const lz::Coder lzw{.method = lz::Method::lzw, .dictionary_size = 4096};
  for (const lz::Token& token : lz::parse(text, lzw)) std::cout << token.phrase << ' ';
  std::cout << "in " << lz::compress(text, lzw).bytes.size() << " bytes, H0 "
            << lz::entropy(text, 0).bits_per_symbol << '\n';
}
