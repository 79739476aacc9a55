#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <unordered_map>

#include "program.hpp"

namespace ptx_sim {

/// One exact spelling of an opcode. A modifier that is not spelled out here is unknown.
struct Form {
  Handler run;
  std::uint32_t operands;
  Flow flow = Flow::kNext;
  Space space = Space::kGeneric;
};

using Forms = std::unordered_map<std::string, Form>;

void add_arithmetic(Forms& forms);
void add_memory_access(Forms& forms);
void add_collectives(Forms& forms);

/// What the punctuation between an instruction's operands said.
struct Shape {
  bool vector_first = false;
  bool second_result = false;
};

/// Gives the instruction its meaning; false if it has none.
bool bind(Instruction& instruction, const Shape& shape);

/// Calls add(std::type_identity<T>, ".suffix") for each of the types.
template <class... Types, class Add>
void for_types(Add add) {
  const auto suffix = []<class T>(std::type_identity<T>) {
    const char* kind = std::is_floating_point_v<T> ? ".f" : std::is_signed_v<T> ? ".s" : ".u";
    return kind + std::to_string(8 * sizeof(T));
  };
  (add(std::type_identity<Types>{}, suffix(std::type_identity<Types>{})), ...);
}

/// ".b32" for ".u32".
inline std::string as_bits(const std::string& suffix) { return ".b" + suffix.substr(2); }

}  // namespace ptx_sim
