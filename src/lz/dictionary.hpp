// The trie of phrases that LZ78 and LZW build, in the encoder and the decoder alike.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lz/methods.hpp"

namespace gifsnug::lz {

using Phrase = std::uint32_t;
/// Wider than a byte, since run lengths add one symbol to the alphabet.
using Symbol = std::uint16_t;

/// How many bits the phrase of token number `index` takes. Each token before it has asked for one
/// new phrase, so this does not depend on the text.
int phrase_bits(const Coder& coder, std::size_t index);

class Dictionary {
 public:
  /// It starts with its roots, which never leave: LZW's symbols, or LZ78's empty phrase.
  explicit Dictionary(const Coder& coder);

  [[nodiscard]] bool has(Phrase phrase) const { return phrase < nodes_.size(); }
  [[nodiscard]] std::uint32_t length(Phrase phrase) const { return nodes_[phrase].length; }
  /// The root that the phrase grew from; in LZW, that is its first symbol.
  [[nodiscard]] Symbol root(Phrase phrase) const { return nodes_[phrase].root; }

  template <class Output>
  void append(Phrase phrase, Output& text) const {
    const std::size_t start = text.size();
    text.resize(start + length(phrase));
    for (std::size_t i = text.size(); i-- > start; phrase = nodes_[phrase].parent) {
      text[i] = nodes_[phrase].symbol;
    }
  }

  /// The longest phrase that starts with `phrase` and goes on as `text` does at `position`, which
  /// moves past it.
  template <class Input>
  Phrase follow(Phrase phrase, const Input& text, std::size_t& position) const {
    for (; position < text.size(); ++position) {
      const Phrase longer = child(phrase, text[position]);
      if (longer == none) break;
      phrase = longer;
    }
    return phrase;
  }

  /// Counts `parent` as used, and makes room for a child of it if the policy gives any. That is
  /// apart from define() because an LZW decoder learns the child's symbol one token later.
  std::optional<Phrase> reserve(Phrase parent);
  void define(Phrase phrase, Symbol symbol);

  void add(Phrase parent, Symbol symbol) {
    if (const auto phrase = reserve(parent)) define(*phrase, symbol);
  }

 private:
  /// Phrase 0 is a root, so it is in no bucket, and it serves as both ends of the list of uses.
  static constexpr Phrase none = 0;

  struct Node {
    Phrase parent = none;
    Phrase next_in_bucket = none;
    std::uint32_t length = 0;
    Symbol symbol = 0;
    Symbol root = 0;
  };
  struct Use {
    Phrase older = none;
    Phrase newer = none;
  };

  [[nodiscard]] std::size_t bucket(Phrase parent, Symbol symbol) const {
    return scatter(std::uint64_t{parent} << 16 | symbol, bucket_bits_);
  }
  [[nodiscard]] Phrase child(Phrase parent, Symbol symbol) const {
    Phrase phrase = buckets_[bucket(parent, symbol)];
    while (phrase != none && (nodes_[phrase].parent != parent || nodes_[phrase].symbol != symbol)) {
      phrase = nodes_[phrase].next_in_bucket;
    }
    return phrase;
  }
  void hash(Phrase phrase);
  void unhash(Phrase phrase);
  void rehash(int bucket_bits);

  std::optional<Phrase> make_room(Phrase parent);
  void touch(Phrase phrase);
  void link_use(Phrase phrase, Phrase newer);
  void unlink_use(Phrase phrase);

  Coder coder_;
  Phrase roots_;
  std::vector<Node> nodes_;
  std::vector<Phrase> buckets_;
  int bucket_bits_ = 0;
  /// For WhenFull::evict. A phrase is always older than its parent, so the oldest is a leaf.
  std::vector<Use> uses_;
};

}  // namespace gifsnug::lz
