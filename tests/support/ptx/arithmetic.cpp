// The instructions that only read and write registers.
#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "support/ptx/machine.hpp"

namespace ptx {
namespace {

using Table = std::map<std::string, Execute>;

/// The sources of an instruction, which follow its result.
struct Sources {
  const Thread& thread;
  const Instruction& instruction;

  Word operator[](int i) const { return thread.read(instruction, i + 1); }
  std::int64_t integer(int i) const { return static_cast<std::int64_t>((*this)[i]); }
  /// A shift, a position or a predicate, whatever the instruction's type.
  std::uint32_t small(int i) const {
    return static_cast<std::uint32_t>(thread.value(instruction.operands[i + 1]));
  }
  double real(int i) const {
    return bits() == 64 ? std::bit_cast<double>((*this)[i]) : std::bit_cast<float>(small(i));
  }
  unsigned bits() const { return instruction.source_type.bits; }
  bool is_signed() const { return instruction.source_type.kind == 's'; }
  bool is_less(int i, int j) const {
    return is_signed() ? integer(i) < integer(j) : (*this)[i] < (*this)[j];
  }
};

/// The instruction that writes formula(sources).
template <class Formula>
Execute computes(Formula /*formula*/) {
  return [](Thread& thread, const Instruction& instruction) {
    const auto result = Formula{}(Sources{thread, instruction});
    if constexpr (std::is_same_v<decltype(result), const double>) {
      const bool is_double = instruction.type.bits == 64;
      thread.write(instruction, 0,
                   is_double ? std::bit_cast<Word>(result)
                             : std::bit_cast<std::uint32_t>(static_cast<float>(result)));
    } else {
      thread.write(instruction, 0, static_cast<Word>(result));
    }
  };
}

Word low_bits(unsigned count) {
  return count >= 64 ? ~Word{0} : (Word{1} << count) - 1;
}

Word quotient(Sources s) {
  if (s[1] == 0) throw Fault("a division by zero");
  return s.is_signed() ? static_cast<Word>(s.integer(0) / s.integer(1)) : s[0] / s[1];
}

Word shifted_right(Sources s) {
  if (s.is_signed()) return static_cast<Word>(s.integer(0) >> std::min(s.small(1), 63U));
  return s.small(1) >= s.bits() ? 0 : s[0] >> s.small(1);
}

Word high_product(Sources s) {
  const __uint128_t product =
      s.is_signed() ? static_cast<__uint128_t>(__int128_t{s.integer(0)} * s.integer(1))
                    : __uint128_t{s[0]} * s[1];
  return static_cast<Word>(product >> s.bits());
}

Word reversed(Sources s) {
  Word result = 0;
  for (unsigned bit = 0; bit < s.bits(); ++bit) result = result << 1U | (s[0] >> bit & 1U);
  return result;
}

Word inserted(Sources s) {
  const Word field = low_bits(s.small(3)) << s.small(2);
  return (s[1] & ~field) | (s[0] << s.small(2) & field);
}

/// Each digit of the third source picks a byte of the first two, or with its top bit, that byte's
/// sign.
Word permuted(Sources s) {
  const Word bytes = s[1] << 32U | s[0];
  Word result = 0;
  for (unsigned place = 0; place < 4; ++place) {
    const Word digit = s[2] >> (4 * place);
    const Word byte = bytes >> (8 * (digit & 7U)) & 0xFFU;
    result |= ((digit & 8U) != 0 ? (byte >> 7U) * 0xFFU : byte) << (8 * place);
  }
  return result;
}

/// Conversions to integers saturate, and turn NaN into 0.
Word truncated(Sources s) {
  const Type& type = s.instruction.type;
  const double limit = std::ldexp(1.0, type.kind == 's' ? type.bits - 1 : type.bits);
  const double value =
      std::isnan(s.real(0)) ? 0 : std::max(s.real(0), type.kind == 's' ? -limit : 0);
  if (value >= limit) return low_bits(type.kind == 's' ? type.bits - 1 : type.bits);
  return value < 0 ? static_cast<Word>(static_cast<std::int64_t>(value)) : static_cast<Word>(value);
}

void unpack(Thread& thread, const Instruction& instruction) {
  const int parts = instruction.count - 1;
  const Word whole = thread.read(instruction, parts);
  for (int i = 0; i < parts; ++i)
    thread.write(instruction, i, whole >> (i * instruction.type.bits / parts));
}

Word packed(Sources s) {
  const int parts = s.instruction.count - 1;
  const unsigned bits = s.bits() / parts;
  Word whole = 0;
  for (int i = 0; i < parts; ++i) whole |= (s[i] & low_bits(bits)) << (i * bits);
  return whole;
}

const Table kForAnyType{
    {"mov", computes([](Sources s) { return s[0]; })},
    {"selp", computes([](Sources s) { return (s.small(2) & 1U) != 0 ? s[0] : s[1]; })},
};

const Table kForIntegers{
    {"mov.pack", computes([](Sources s) { return packed(s); })},
    {"mov.unpack", unpack},
    {"cvta.to.global", computes([](Sources s) { return s[0]; })},
    {"cvta.local", computes([](Sources s) { return s[0] + kLocalWindow; })},
    {"cvt", computes([](Sources s) { return s.instruction.type.extend(s[0]); })},
    {"add", computes([](Sources s) { return s[0] + s[1]; })},
    {"sub", computes([](Sources s) { return s[0] - s[1]; })},
    {"neg", computes([](Sources s) { return -s[0]; })},
    {"abs", computes([](Sources s) { return s.integer(0) < 0 ? -s[0] : s[0]; })},
    {"mul.lo", computes([](Sources s) { return s[0] * s[1]; })},
    {"mul.wide", computes([](Sources s) { return s[0] * s[1]; })},
    {"mul.hi", computes([](Sources s) { return high_product(s); })},
    {"mad.lo", computes([](Sources s) { return s[0] * s[1] + s[2]; })},
    {"div", computes([](Sources s) { return quotient(s); })},
    {"rem", computes([](Sources s) { return s[0] - quotient(s) * s[1]; })},
    {"min", computes([](Sources s) { return s.is_less(0, 1) ? s[0] : s[1]; })},
    {"max", computes([](Sources s) { return s.is_less(0, 1) ? s[1] : s[0]; })},
    {"and", computes([](Sources s) { return s[0] & s[1]; })},
    {"or", computes([](Sources s) { return s[0] | s[1]; })},
    {"xor", computes([](Sources s) { return s[0] ^ s[1]; })},
    {"not", computes([](Sources s) { return ~s[0]; })},
    {"shl", computes([](Sources s) { return s.small(1) >= s.bits() ? 0 : s[0] << s.small(1); })},
    {"shr", computes([](Sources s) { return shifted_right(s); })},
    {"popc", computes([](Sources s) { return std::popcount(s[0]); })},
    {"clz", computes([](Sources s) { return s.bits() - std::bit_width(s[0]); })},
    {"brev", computes([](Sources s) { return reversed(s); })},
    {"prmt", computes([](Sources s) { return permuted(s); })},
    {"bfi", computes([](Sources s) { return inserted(s); })},
    {"bmsk.clamp", computes([](Sources s) { return s[0] >= 32 ? 0 : low_bits(s[1]) << s[0]; })},
    {"setp.eq", computes([](Sources s) { return s[0] == s[1]; })},
    {"setp.ne", computes([](Sources s) { return s[0] != s[1]; })},
    {"setp.lt", computes([](Sources s) { return s.is_less(0, 1); })},
    {"setp.gt", computes([](Sources s) { return s.is_less(1, 0); })},
    {"setp.le", computes([](Sources s) { return !s.is_less(1, 0); })},
    {"setp.ge", computes([](Sources s) { return !s.is_less(0, 1); })},
};

// Comparisons that end in u also hold where a source is NaN.
const Table kForReals{
    {"cvt", computes([](Sources s) { return s.real(0); })},
    {"cvt.rn", computes([](Sources s) { return s.real(0); })},
    {"rcp.rn", computes([](Sources s) { return 1 / s.real(0); })},
    {"setp.nan", computes([](Sources s) { return std::isunordered(s.real(0), s.real(1)); })},
    {"setp.num", computes([](Sources s) { return !std::isunordered(s.real(0), s.real(1)); })},
    {"cvt.rzi", computes([](Sources s) { return std::trunc(s.real(0)); })},
    {"cvt.rpi", computes([](Sources s) { return std::ceil(s.real(0)); })},
    {"add.rn", computes([](Sources s) { return s.real(0) + s.real(1); })},
    {"sub.rn", computes([](Sources s) { return s.real(0) - s.real(1); })},
    {"mul.rn", computes([](Sources s) { return s.real(0) * s.real(1); })},
    {"div.rn", computes([](Sources s) { return s.real(0) / s.real(1); })},
    {"neg", computes([](Sources s) { return -s.real(0); })},
    {"abs", computes([](Sources s) { return std::fabs(s.real(0)); })},
    {"copysign", computes([](Sources s) { return std::copysign(s.real(1), s.real(0)); })},
    {"min", computes([](Sources s) { return std::fmin(s.real(0), s.real(1)); })},
    {"max", computes([](Sources s) { return std::fmax(s.real(0), s.real(1)); })},
    {"setp.eq", computes([](Sources s) { return s.real(0) == s.real(1); })},
    {"setp.lt", computes([](Sources s) { return s.real(0) < s.real(1); })},
    {"setp.gt", computes([](Sources s) { return s.real(0) > s.real(1); })},
    {"setp.le", computes([](Sources s) { return s.real(0) <= s.real(1); })},
    {"setp.ge", computes([](Sources s) { return s.real(0) >= s.real(1); })},
    {"setp.neu", computes([](Sources s) { return s.real(0) != s.real(1); })},
    {"setp.ltu", computes([](Sources s) { return !(s.real(0) >= s.real(1)); })},
    {"setp.gtu", computes([](Sources s) { return !(s.real(0) <= s.real(1)); })},
    {"setp.leu", computes([](Sources s) { return !(s.real(0) > s.real(1)); })},
    {"setp.geu", computes([](Sources s) { return !(s.real(0) < s.real(1)); })},
};

const Table kToReals{
    {"cvt.rn", computes([](Sources s) {
       return s.is_signed() ? static_cast<double>(s.integer(0)) : static_cast<double>(s[0]);
     })},
};

const Table kToIntegers{
    {"cvt.rzi", computes([](Sources s) { return truncated(s); })},
};

}  // namespace

bool choose_arithmetic(const std::string& form, Instruction& instruction) {
  const bool gives_real = instruction.type.kind == 'f';
  const Table& typed = instruction.source_type.kind == 'f' ? (gives_real ? kForReals : kToIntegers)
                                                           : (gives_real ? kToReals : kForIntegers);
  for (const Table* table : {&kForAnyType, &typed}) {
    if (table->contains(form)) instruction.execute = table->at(form);
  }
  return instruction.execute != nullptr;
}

}  // namespace ptx
