#include "io/formats/npy.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "cpu/workspace.hpp"
#include "io/formats/formats.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr char kNativeOrder = std::endian::native == std::endian::little ? '<' : '>';
constexpr std::size_t kMostColumns = 1 << 16;  // of a matrix with the most edges

/// Grows with what arrives, so that a header that lies allocates nothing.
std::string read_exactly(InputFile& file, std::size_t size, std::string_view what) {
  constexpr std::size_t kStep = std::size_t{1} << 20U;
  std::string bytes;
  bytes.reserve(std::min(size, file.known_size()));
  la::cpu::prefer_huge_pages(bytes.data(), bytes.capacity());
  while (bytes.size() < size) {
    const std::size_t filled = bytes.size();
    bytes.resize(std::min(size, filled + kStep));
    const std::size_t count = file.read(std::span(bytes).subspan(filled));
    if (filled + count < bytes.size()) {
      throw InvalidInput(
          text("the file ends after ", filled + count, " of the ", size, " bytes of its ", what));
    }
  }
  return bytes;
}

/// What follows `'key':` in the header's dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t at = header.find(text('\'', key, "':"));
  if (at == std::string_view::npos) throw InvalidInput(text("the .npy header has no ", key));
  return trim(header.substr(at + key.size() + 3));
}

/// Takes the next string in single quotes off `rest`.
std::string_view take_string(std::string_view& rest) {
  const std::size_t open = rest.find('\'');
  const std::size_t close = open == std::string_view::npos ? open : rest.find('\'', open + 1);
  if (close == std::string_view::npos) throw InvalidInput("the .npy header is damaged");
  const std::string_view string = rest.substr(open + 1, close - open - 1);
  rest.remove_prefix(close + 1);
  return string;
}

std::vector<std::size_t> parse_shape(std::string_view value) {
  Fields fields;
  if (!value.starts_with('(') || !fields.split(value.substr(1, value.find(')') - 1), ',')) {
    throw InvalidInput("the .npy header is damaged");
  }
  std::vector<std::size_t> shape;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::int64_t extent = parse_integer(fields[i]).value_or(-1);
    detail::check_edge_count(extent);
    shape.push_back(static_cast<std::size_t>(extent));
  }
  return shape;
}

template <class T>
double load(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

template <class T1, class T2, class T4, class T8>
double load_sized(const char* bytes, std::size_t size) {
  if (size == 8) return load<T8>(bytes);
  if (size == 4) return load<T4>(bytes);
  return size == 2 ? load<T2>(bytes) : load<T1>(bytes);
}

}  // namespace

bool looks_like_npy(std::string_view head) {
  return head.starts_with(kMagic);
}

NpyTable::NpyTable(InputFile& file) {
  const std::string start = read_exactly(file, kMagic.size() + 2, "header");
  const int version = static_cast<unsigned char>(start[kMagic.size()]);
  if (!looks_like_npy(start) || version < 1 || version > 3) {
    throw InvalidInput("this is no .npy file of version 1, 2 or 3");
  }
  const std::string length_bytes = read_exactly(file, version == 1 ? 2 : 4, "header");
  std::size_t length = 0;
  for (auto byte = length_bytes.rbegin(); byte != length_bytes.rend(); ++byte) {
    length = length << 8U | static_cast<unsigned char>(*byte);
  }
  const std::size_t size = parse_header(read_exactly(file, length, "header"));
  bytes_ = read_exactly(file, size, "array");
  if (std::array<char, 1> more{}; file.read(more) > 0) {
    throw InvalidInput("the file holds more than the array that its header describes");
  }
}

NpyTable::Column NpyTable::parse_type(std::string_view type) {
  constexpr std::array<std::string_view, 11> kKnown{"i1", "i2", "i4", "i8", "u1", "u2",
                                                    "u4", "u8", "f4", "f8", "b1"};
  if (type.empty() || std::ranges::find(kKnown, type.substr(1)) == kKnown.end()) {
    throw InvalidInput(
        text("the array's type ", excerpt(type), " is not an integer, float32 or float64"));
  }
  const bool is_swapped = (type[0] == '<' || type[0] == '>') && type[0] != kNativeOrder;
  return {type[1], static_cast<std::size_t>(type[2] - '0'), is_swapped};
}

std::size_t NpyTable::parse_header(std::string_view header) {
  const std::vector<std::size_t> shape = parse_shape(value_of(header, "shape"));
  std::string_view types = value_of(header, "descr");
  const bool has_records = types.starts_with('[');
  if (shape.empty() || shape.size() > (has_records ? 1 : 2) ||
      (shape.size() == 2 && shape[1] > kMostColumns)) {
    throw InvalidInput("the array must have one row for each edge or node; transpose it?");
  }
  rows_ = shape[0];
  if (has_records) {
    for (types = types.substr(0, types.find(']')); types.find('\'') != std::string_view::npos;) {
      names_.emplace_back(take_string(types));
      columns_.push_back(parse_type(take_string(types)));
      if (!types.starts_with(')')) throw InvalidInput("a field of the records is itself an array");
    }
  } else {
    columns_.assign(shape.size() == 2 ? shape[1] : 1, parse_type(take_string(types)));
  }

  const bool by_columns = !has_records && value_of(header, "fortran_order").starts_with("True");
  std::size_t row_size = 0;
  for (Column& column : columns_) {
    column.start = by_columns ? row_size * rows_ : row_size;
    row_size += column.size;
  }
  for (Column& column : columns_) column.stride = by_columns ? column.size : row_size;
  return row_size * rows_;
}

double NpyTable::at(std::size_t row, std::size_t column) const {
  const Column& type = columns_[column];
  const char* bytes = &bytes_[type.start + row * type.stride];
  std::array<char, sizeof(double)> swapped{};
  if (type.is_swapped) {
    std::reverse_copy(bytes, bytes + type.size, swapped.begin());
    bytes = swapped.data();
  }
  if (type.kind == 'f') return type.size == 4 ? load<float>(bytes) : load<double>(bytes);
  if (type.kind == 'i') {
    return load_sized<std::int8_t, std::int16_t, std::int32_t, std::int64_t>(bytes, type.size);
  }
  return load_sized<std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t>(bytes, type.size);
}

std::string npy_header(std::string_view type, std::string_view shape) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPreamble = kMagic.size() + 4;  // the version, and the length
  std::string header = text("{'descr': '", kNativeOrder, type,
                            "', 'fortran_order': False, 'shape': (", shape, "), }");
  header.append(kAlignment - 1 - (kPreamble + header.size()) % kAlignment, ' ');
  header += '\n';
  return text(kMagic, '\x01', '\0', static_cast<char>(header.size()), '\0', header);
}

void write_npy_edges(OutputFile& file, const detail::GraphData& data) {
  file.write(npy_header("f8", text(data.u.size(), ", 3")));
  for (std::size_t e = 0; e < data.u.size(); ++e) {
    const std::array row{static_cast<double>(data.u[e]), static_cast<double>(data.v[e]),
                         data.costs[e]};
    file.write(bytes_of<double>(row));
  }
}

}  // namespace lacut::io
