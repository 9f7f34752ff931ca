#include "lz/dictionary.hpp"

namespace gifsnug::lz {
namespace {

/// Room for LZW's roots and as many phrases again; the table doubles from there.
constexpr int first_bucket_bits = 10;

Phrase root_count(const Coder& coder) { return coder.method == Method::lzw ? coder.alphabet : 1; }

}  // namespace

int phrase_bits(const Coder& coder, std::size_t index) {
  const std::size_t room = coder.dictionary_size - root_count(coder);
  const std::size_t added =
      coder.when_full == WhenFull::reset ? index % (room + 1) : std::min(index, room);
  return bits_for(root_count(coder) + added);
}

Dictionary::Dictionary(const Coder& coder) : coder_(coder), roots_(root_count(coder)) {
  const std::uint32_t length = coder.method == Method::lzw ? 1 : 0;
  while (nodes_.size() < roots_) {
    const Symbol root = nodes_.size();
    nodes_.push_back({.length = length, .symbol = root, .root = root});
  }
  uses_.resize(roots_);
  rehash(first_bucket_bits);
}

std::optional<Phrase> Dictionary::reserve(Phrase parent) {
  const bool evicts = coder_.when_full == WhenFull::evict;
  if (evicts) touch(parent);
  const auto phrase = make_room(parent);
  if (!phrase) return std::nullopt;
  nodes_[*phrase] = {.parent = parent, .length = length(parent) + 1, .root = root(parent)};
  if (evicts) link_use(*phrase, parent < roots_ ? none : parent);
  return phrase;
}

void Dictionary::define(Phrase phrase, Symbol symbol) {
  nodes_[phrase].symbol = symbol;
  hash(phrase);
}

std::optional<Phrase> Dictionary::make_room(Phrase parent) {
  if (nodes_.size() < coder_.dictionary_size) {
    if (nodes_.size() * 2 > buckets_.size()) rehash(bucket_bits_ + 1);
    nodes_.emplace_back();
    if (coder_.when_full == WhenFull::evict) uses_.emplace_back();
    return nodes_.size() - 1;
  }
  if (coder_.when_full == WhenFull::reset) {
    nodes_.resize(roots_);
    rehash(bucket_bits_);
  } else if (coder_.when_full == WhenFull::evict) {
    // If the parent is the oldest though it was just used, it is the only leaf, and must stay.
    const Phrase oldest = uses_[none].newer;
    if (oldest != parent) {
      unhash(oldest);
      unlink_use(oldest);
      return oldest;
    }
  }
  return std::nullopt;
}

void Dictionary::hash(Phrase phrase) {
  Node& node = nodes_[phrase];
  Phrase& first = buckets_[bucket(node.parent, node.symbol)];
  node.next_in_bucket = first;
  first = phrase;
}

void Dictionary::unhash(Phrase phrase) {
  const Node& node = nodes_[phrase];
  Phrase* link = &buckets_[bucket(node.parent, node.symbol)];
  while (*link != phrase) link = &nodes_[*link].next_in_bucket;
  *link = node.next_in_bucket;
}

void Dictionary::rehash(int bucket_bits) {
  bucket_bits_ = bucket_bits;
  buckets_.assign(std::size_t{1} << bucket_bits, none);
  for (Phrase phrase = roots_; phrase < nodes_.size(); ++phrase) hash(phrase);
}

/// Using a phrase uses its prefixes too. That costs as much as reading the phrase did.
void Dictionary::touch(Phrase phrase) {
  for (; phrase >= roots_; phrase = nodes_[phrase].parent) {
    unlink_use(phrase);
    link_use(phrase, none);
  }
}

/// Makes `phrase` the next older one after `newer`, or the newest of all if that is none.
void Dictionary::link_use(Phrase phrase, Phrase newer) {
  const Phrase older = uses_[newer].older;
  uses_[phrase] = {older, newer};
  uses_[older].newer = phrase;
  uses_[newer].older = phrase;
}

void Dictionary::unlink_use(Phrase phrase) {
  const Use use = uses_[phrase];
  uses_[use.older].newer = use.newer;
  uses_[use.newer].older = use.older;
}

}  // namespace gifsnug::lz
