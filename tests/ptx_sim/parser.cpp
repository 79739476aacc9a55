#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <optional>
#include <unordered_map>
#include <utility>

#include "fault.hpp"
#include "opcodes.hpp"
#include "program.hpp"
#include "tokens.hpp"

namespace ptx_sim {
namespace {

using Names = std::unordered_map<std::string, Operand>;

struct Variable {
  std::string name;
  std::size_t alignment;
  std::size_t bytes;  ///< 0 for an array of unknown size.
};

/// [.align N] .type name [ '[' [N] ']' ]
Variable read_variable(Tokens& tokens) {
  std::size_t alignment = tokens.accept(".align") ? tokens.number() : 0;
  const std::string_view type = tokens.next();
  const std::size_t item = std::stoul(std::string(type.substr(2))) / 8;
  while (tokens.peek().starts_with('.')) {  // A pointer's attributes.
    if (tokens.next() == ".align") tokens.number();
  }
  Variable variable{std::string(tokens.next()), std::max(alignment, item), item};
  if (tokens.accept("[")) {
    variable.bytes *= tokens.peek() == "]" ? 0 : tokens.number();
    tokens.expect("]");
  }
  return variable;
}

class KernelParser {
 public:
  KernelParser(Tokens& tokens, std::map<std::string, std::size_t> shared)
      : tokens_(tokens), declared_shared_(std::move(shared)) {
    Names& special = scopes_.emplace_back(Names{{"%laneid", kLaneId},
                                                {"%lanemask_lt", kLaneMaskLt},
                                                {"%lanemask_ge", kLaneMaskGe},
                                                {"%globaltimer", kGlobalTimer},
                                                {"_", kSink}});
    // tools/check_barriers.py tells its kernels through this which barrier to leave out.
    if (const char* const value = std::getenv("MEGA_SIM_ENVREG"))
      special["%envreg0"] = constant(std::stoull(value));
    for (const auto& [name, first] :
         Names{{"%tid", kTid}, {"%ntid", kNtid}, {"%ctaid", kCtaid}, {"%nctaid", kNctaid}}) {
      for (Operand axis = 0; axis < 3; ++axis) special[name + '.' + "xyz"[axis]] = first + axis;
    }
  }

  Kernel parse() {
    read_signature();
    do {
      read_statement();
    } while (scopes_.size() > 1);
    kernel_.code.push_back({.flow = Flow::kExit, .opcode = "ret", .line = tokens_.line()});
    for (const auto& [at, label] : branches_) {
      if (!labels_.contains(label)) throw Fault(fmt::format("PTX: unknown label {}", label));
      kernel_.code[at].offset = labels_[label];
    }
    return std::move(kernel_);
  }

 private:
  void read_signature() {
    kernel_.name = tokens_.next();
    tokens_.expect("(");
    while (tokens_.accept(".param")) {
      const Variable parameter = read_variable(tokens_);
      const std::size_t align = parameter.alignment;
      const std::size_t offset = (kernel_.parameter_bytes + align - 1) / align * align;
      kernel_.parameters.push_back({offset, parameter.bytes});
      kernel_.parameter_bytes = offset + parameter.bytes;
      scopes_.front()[parameter.name] = constant(offset);
      tokens_.accept(",");
    }
    tokens_.expect(")");
    if (tokens_.accept(".maxntid")) {
      kernel_.most_threads = 1;
      do {
        kernel_.most_threads *= static_cast<unsigned>(tokens_.number());
      } while (tokens_.accept(","));
    }
    if (tokens_.accept(".minnctapersm")) tokens_.number();
  }

  void read_statement() {
    if (tokens_.accept("{")) {
      scopes_.emplace_back();
    } else if (tokens_.accept("}")) {
      scopes_.pop_back();
    } else if (tokens_.accept(".reg")) {
      read_registers();
    } else if (tokens_.accept(".shared")) {
      const Variable variable = read_variable(tokens_);
      declared_shared_[variable.name] = variable.bytes;
      tokens_.expect(";");
    } else if (tokens_.accept(".pragma")) {
      tokens_.skip_past(";");
    } else {
      read_instruction();
    }
  }

  void read_registers() {
    tokens_.next();  // The type: every register holds 64 bits here.
    do {
      const std::string name(tokens_.next());
      if (tokens_.accept("<")) {
        const std::uint64_t count = tokens_.number();
        for (std::uint64_t i = 0; i < count; ++i) {
          scopes_.back()[name + std::to_string(i)] = kernel_.registers++;
        }
        tokens_.expect(">");
      } else {
        scopes_.back()[name] = kernel_.registers++;
      }
    } while (tokens_.accept(","));
    tokens_.expect(";");
  }

  void read_instruction() {
    Instruction instruction;
    instruction.line = tokens_.line();
    if (tokens_.accept("@")) {
      instruction.guarded = true;
      instruction.guard_negated = tokens_.accept("!");
      instruction.guard = read_value();
    }
    instruction.opcode = tokens_.next();
    if (tokens_.accept(":")) {
      labels_[instruction.opcode] = static_cast<std::int64_t>(kernel_.code.size());
      return;
    }
    if (instruction.opcode == "bra" || instruction.opcode == "bra.uni") {
      instruction.flow = Flow::kBranch;
      branches_.emplace_back(kernel_.code.size(), tokens_.next());
      tokens_.expect(";");
    } else {
      const Shape shape = read_operands(instruction);
      if (!bind(instruction, shape)) {
        tokens_.fail(fmt::format("unknown instruction {} with {} operands", instruction.opcode,
                                 instruction.operand_count));
      }
    }
    kernel_.code.push_back(std::move(instruction));
  }

  Shape read_operands(Instruction& instruction) {
    Shape shape;
    while (!tokens_.accept(";")) {
      if (tokens_.accept("{")) {
        shape.vector_first = instruction.operand_count == 0;
      } else if (tokens_.accept("|")) {
        shape.second_result = true;
      } else if (tokens_.accept("+")) {
        instruction.offset = static_cast<std::int64_t>(tokens_.number());
      } else if (!tokens_.accept(",") && !tokens_.accept("}") && !tokens_.accept("[") &&
                 !tokens_.accept("]")) {
        if (instruction.operand_count == instruction.operands.size()) {
          tokens_.fail(
              fmt::format("unknown instruction {}: too many operands", instruction.opcode));
        }
        instruction.operands[instruction.operand_count++] = read_value();
      }
    }
    return shape;
  }

  Operand read_value() {
    const char first = tokens_.peek().front();
    if (first == '-' || std::isdigit(static_cast<unsigned char>(first)) != 0) {
      return constant(tokens_.number());
    }
    const std::string name(tokens_.next());
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      if (const auto found = scope->find(name); found != scope->end()) return found->second;
    }
    const auto shared = declared_shared_.find(name);
    if (shared == declared_shared_.end()) tokens_.fail(fmt::format("unknown name {}", name));
    // A kernel is charged only for the shared variables that it uses.
    if (shared->second > 0) kernel_.shared_sizes.push_back(shared->second);
    const std::uint64_t number = shared->second > 0 ? kernel_.shared_sizes.size() : 1;
    return scopes_.front()[name] = constant(number << kSharedShift);
  }

  Operand constant(std::uint64_t value) {
    const auto [entry, fresh] =
        constants_.try_emplace(value, kConstant | static_cast<Operand>(kernel_.constants.size()));
    if (fresh) kernel_.constants.emplace_back().fill(value);
    return entry->second;
  }

  Tokens& tokens_;
  std::map<std::string, std::size_t> declared_shared_;
  Kernel kernel_;
  std::vector<Names> scopes_;
  std::unordered_map<std::uint64_t, Operand> constants_;
  std::unordered_map<std::string, std::int64_t> labels_;
  std::vector<std::pair<std::size_t, std::string>> branches_;
};

}  // namespace

std::map<std::string, Kernel> parse_module(std::string_view ptx) {
  Tokens tokens(ptx);
  std::map<std::string, Kernel> kernels;
  std::map<std::string, std::size_t> shared;
  while (!tokens.done()) {
    const std::string_view word = tokens.next();
    if (word == ".version" || word == ".target" || word == ".address_size") {
      tokens.next();
    } else if (word == ".shared") {
      const Variable variable = read_variable(tokens);
      shared[variable.name] = variable.bytes;
      tokens.expect(";");
    } else if (word == ".global") {
      tokens.skip_past(";");  // libcu++'s empty objects; a kernel that used one would fault.
    } else if (word == ".entry") {
      Kernel kernel = KernelParser(tokens, shared).parse();
      const std::string name = kernel.name;
      kernels.emplace(name, std::move(kernel));
    } else if (word != ".visible" && word != ".extern" && word != ".weak") {
      tokens.fail(fmt::format("unknown directive {}", word));
    }
  }
  return kernels;
}

}  // namespace ptx_sim
