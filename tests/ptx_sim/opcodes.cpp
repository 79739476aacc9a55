#include "opcodes.hpp"

#include <algorithm>

namespace ptx_sim {

bool bind(Instruction& instruction, const Shape& shape) {
  static const Forms forms = [] {
    Forms all;
    add_arithmetic(all);
    add_memory_access(all);
    add_collectives(all);
    return all;
  }();

  std::string name = instruction.opcode;
  if (name.starts_with("mov.") && instruction.operand_count == 3) {
    name += shape.vector_first ? " unpack" : " pack";
  }
  if (instruction.operands[1] == kGlobalTimer) name += " timer";
  const bool is_shuffle = name.starts_with("shfl.");
  if (is_shuffle && !shape.second_result) {
    auto& operands = instruction.operands;
    std::rotate(operands.begin() + 1, operands.end() - 1, operands.end());
    operands[1] = kSink;
    ++instruction.operand_count;
  }
  const auto form = forms.find(name);
  if (form == forms.end() || form->second.operands != instruction.operand_count) return false;
  instruction.run = form->second.run;
  instruction.flow = form->second.flow;
  instruction.space = form->second.space;
  return true;
}

}  // namespace ptx_sim
