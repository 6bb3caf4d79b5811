// How `verify` refuses a statement.
#pragma once

#include "graph/evidence.hpp"
#include "graph/message.hpp"
#include "lacut/error.hpp"

namespace lacut::verification {

using detail::Evidence;

template <class T>
[[noreturn]] void refuse(const Evidence::Statement<T>& statement, const std::string& cause) {
  throw InvalidInput(statement.line > 0 ? text("line ", statement.line, ": ", cause)
                                        : "the certificate does not hold: " + cause);
}

template <class T>
[[noreturn]] void refuse_item(const Evidence::Statement<T>& list, std::size_t item,
                              const std::string& cause) {
  const std::int64_t line = list.line + 1 + static_cast<std::int64_t>(item);
  refuse(Evidence::Statement<bool>{false, list.line > 0 ? line : 0}, cause);
}

}  // namespace lacut::verification
