#include "lz/huffman.hpp"

#include <functional>
#include <queue>
#include <utility>

namespace gifsnug::lz {
namespace {

/// A code of length d needs a total count of at least Fibonacci(d + 2), so texts below 2^31
/// symbols stay under this without any limiting.
constexpr int max_length = 48;

}  // namespace

HuffmanCode::HuffmanCode(std::vector<int> lengths)
    : lengths_(std::move(lengths)), codes_(lengths_.size()), symbols_(max_length + 1) {
  for (std::uint32_t symbol = 0; symbol < lengths_.size(); ++symbol) {
    symbols_[lengths_[symbol]].push_back(symbol);
  }
  std::uint64_t code = 0;
  for (int length = 1; length <= max_length; ++length, code *= 2) {
    for (const std::uint32_t symbol : symbols_[length]) codes_[symbol] = code++;
  }
}

HuffmanCode HuffmanCode::for_counts(std::span<const std::uint32_t> counts) {
  using Tree = std::pair<std::uint64_t, std::size_t>;  // Its weight and its root.
  std::priority_queue<Tree, std::vector<Tree>, std::greater<>> trees;
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) trees.emplace(counts[symbol], symbol);
  }
  std::vector<int> lengths(counts.size());
  if (trees.size() == 1) lengths[trees.top().second] = 1;

  // Node 0 is a symbol and so nobody's parent: it stands for none.
  std::vector<std::size_t> parents(counts.size());
  while (trees.size() > 1) {
    Tree joined{0, parents.size()};
    for (int child = 0; child < 2; ++child, trees.pop()) {
      joined.first += trees.top().first;
      parents[trees.top().second] = joined.second;
    }
    parents.push_back(0);
    trees.push(joined);
  }
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    for (std::size_t node = parents[symbol]; node != 0; node = parents[node]) ++lengths[symbol];
  }
  return HuffmanCode(std::move(lengths));
}

// Neighbours have much the same length, so the table holds differences: 0, -1, 1, -2 and so on.
void HuffmanCode::write_table(CodeWriter& out) const {
  int previous = 0;
  for (const int length : lengths_) {
    out.gamma(length >= previous ? 2 * (length - previous) : 2 * (previous - length) - 1);
    previous = length;
  }
}

HuffmanCode HuffmanCode::read_table(std::size_t symbols, CodeReader& in) {
  std::vector<int> lengths;
  std::int64_t length = 0;
  while (lengths.size() < symbols) {
    const std::int64_t difference = in.gamma();
    length += difference % 2 == 0 ? difference / 2 : -(difference + 1) / 2;
    if (length < 0 || length > max_length) in.refuse("a Huffman code length is out of range");
    lengths.push_back(length);
  }
  return HuffmanCode(std::move(lengths));
}

void HuffmanCode::write(std::uint32_t symbol, CodeWriter& out) const {
  for (int bit = lengths_[symbol]; bit-- > 0;) out.bits(codes_[symbol] >> bit & 1, 1);
}

std::uint32_t HuffmanCode::read(CodeReader& in) const {
  std::uint64_t past_first = 0;  // How far the bits so far are past the first code of their length.
  for (int length = 1; length <= max_length; ++length) {
    past_first = past_first * 2 + in.bits(1);
    if (past_first < symbols_[length].size()) return symbols_[length][past_first];
    past_first -= symbols_[length].size();
  }
  in.refuse("no symbol has this Huffman code");
}

}  // namespace gifsnug::lz
