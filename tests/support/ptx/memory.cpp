// Loads, stores and atomics. Each must be aligned, and lie whole in one allocation.
#include <algorithm>
#include <cstring>
#include <set>

#include "support/ptx/machine.hpp"

namespace ptx {
namespace {

bool holds(std::span<const char> memory, Word offset, std::size_t bytes) {
  return offset < memory.size() && bytes <= memory.size() - offset;
}

char* in_allocation(Launch& launch, const Instruction& instruction, Word address,
                    std::size_t bytes) {
  auto* start = reinterpret_cast<char*>(address);  // NOLINT(performance-no-int-to-ptr)
  std::span<const char>& touched = launch.last_touched[&instruction - launch.kernel.code.data()];
  const auto fits = [&] {
    return holds(touched, address - reinterpret_cast<Word>(touched.data()), bytes);
  };
  if (fits()) return start;
  const auto after = launch.allocations.upper_bound(start);
  if (after != launch.allocations.begin())
    touched = {std::prev(after)->first, std::prev(after)->second};
  if (!fits()) throw Fault("an access outside all allocations");
  return start;
}

char* locate(Thread& thread, const Instruction& instruction, int operand, std::size_t bytes) {
  const Word address = thread.value(instruction.operands[operand]);
  if ((address & (bytes - 1)) != 0) throw Fault("a misaligned access");
  Block& block = *thread.block;
  const Space space = address >= kLocalWindow && instruction.space == Space::Global
                          ? Space::Local
                          : instruction.space;
  if (space == Space::Global) return in_allocation(*block.launch, instruction, address, bytes);
  std::vector<char>& memory = space == Space::Shared  ? block.shared
                              : space == Space::Local ? thread.local
                                                      : block.launch->parameters;
  const auto offset = static_cast<std::uint32_t>(address);
  if (!holds(memory, offset, bytes)) throw Fault("an access outside the kernel's variables");
  return memory.data() + offset;
}

template <class Element>
Word fetch(const char* place, const Type& type) {
  Element element;
  std::memcpy(&element, place, sizeof element);
  return type.extend(element);
}

template <class Element>
void put(char* place, Word word) {
  const auto element = static_cast<Element>(word);
  std::memcpy(place, &element, sizeof element);
}

template <class Element>
void load(Thread& thread, const Instruction& instruction) {
  const int elements = instruction.count - 1;
  const char* place = locate(thread, instruction, elements, elements * sizeof(Element));
  for (int i = 0; i < elements; ++i) {
    thread.write(instruction, i, fetch<Element>(place + i * sizeof(Element), instruction.type));
  }
}

template <class Element>
void store(Thread& thread, const Instruction& instruction) {
  const int elements = instruction.count - 1;
  char* place = locate(thread, instruction, 0, elements * sizeof(Element));
  for (int i = 0; i < elements; ++i)
    put<Element>(place + i * sizeof(Element), thread.read(instruction, i + 1));
}

enum class Update { Add, Max, CompareAndSwap };

template <class Element, Update kUpdate>
void atomic(Thread& thread, const Instruction& instruction) {
  char* place = locate(thread, instruction, 1, sizeof(Element));
  const Word old = fetch<Element>(place, instruction.type);
  const Word given = thread.read(instruction, 2);
  if (kUpdate == Update::Add) put<Element>(place, old + given);
  if (kUpdate == Update::Max) put<Element>(place, std::max(old, given));
  if (kUpdate == Update::CompareAndSwap && old == given)
    put<Element>(place, thread.read(instruction, 3));
  thread.write(instruction, 0, old);
}

template <class Element>
Execute access_named(const std::string& name, const Type& type) {
  if (name == "ld") return load<Element>;
  if (name == "st") return store<Element>;
  if (name == "atom.add" && type.kind != 'f') return atomic<Element, Update::Add>;
  if (name == "atom.max" && type.kind == 'u') return atomic<Element, Update::Max>;
  return name == "atom.cas" ? atomic<Element, Update::CompareAndSwap> : nullptr;
}

}  // namespace

bool choose_memory_access(const std::string& form, Instruction& instruction) {
  static const std::map<std::string, Space> spaces{{"global", Space::Global},
                                                   {"shared", Space::Shared},
                                                   {"local", Space::Local},
                                                   {"param", Space::Parameter}};
  // Every access is seen by all threads at once, and the operands tell a vector's length.
  static const std::set<std::string> without_effect{"nc", "volatile", "relaxed", "gpu", "v2", "v4"};
  std::string name;
  for (const std::string& part : split(form, ".")) {
    if (spaces.contains(part)) {
      instruction.space = spaces.at(part);
    } else if (!without_effect.contains(part)) {
      name += name.empty() ? part : '.' + part;
    }
  }
  const Type& type = instruction.type;
  if (type.bits == 8) instruction.execute = access_named<std::uint8_t>(name, type);
  if (type.bits == 16) instruction.execute = access_named<std::uint16_t>(name, type);
  if (type.bits == 32) instruction.execute = access_named<std::uint32_t>(name, type);
  if (type.bits == 64) instruction.execute = access_named<std::uint64_t>(name, type);
  return instruction.execute != nullptr;
}

}  // namespace ptx
