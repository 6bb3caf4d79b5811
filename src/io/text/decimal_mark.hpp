// The decimal mark of a file, which its first fraction shows, however late that comes.
#pragma once

#include <cstdint>
#include <string>

namespace lacut::io {

class DecimalMark {
 public:
  DecimalMark() = default;
  /// `given` is 0 if the mark is yet to be found.
  DecimalMark(char given, char separator) : given_(given), separator_(separator) {}

  /// The mark to read this number with.
  char of(std::string_view number, std::int64_t line);
  bool has_seen_point() const { return point_.line > 0 || given_ != 0; }
  /// Adds what was seen in the lines after `line`.
  void add(const DecimalMark& later, std::int64_t line);

  /// Of all numbers so far. Throws InvalidInput if they have both marks, or if each comma could as
  /// well separate thousands.
  char settle() const;

 private:
  struct Sighting {
    std::int64_t line = 0;
    std::string number{};
  };

  char given_ = 0;
  char separator_ = 0;
  Sighting point_;
  Sighting comma_;
  bool is_comma_certain_ = false;
};

}  // namespace lacut::io
