// A DataFrame under the rules for a table in a file. Its refusal and its doubts go to Python as
// values, which words them.
#include <cmath>

#include "binding.hpp"
#include "graph/message.hpp"
#include "io/formats/table.hpp"
#include "io/table/header_names.hpp"

namespace lacut::python {
namespace {

/// The whole of a frame, through an object with the methods `numbers` and `codes`.
class Frame {
 public:
  Frame(nb::handle cells, std::size_t rows, std::size_t width)
      : cells_(cells), rows_(rows), width_(width) {}

  io::Findings findings_under(const io::Reading& reading) const {
    io::Findings findings{fault_under(reading)};
    if (reading.is_matrix || !findings.fault.cause.empty()) return findings;
    std::vector<std::size_t> columns = reading.claims.unsigned_columns;
    columns.push_back(reading.columns[2]);
    for (const std::size_t column : columns) {
      if (any_number(column, [](double value) { return value < 0; }))
        findings.signed_columns.push_back(column);
    }
    if (const auto& sets = reading.claims.data_sets) {
      const io::ColumnPair nodes{reading.columns[0], reading.columns[1]};
      const std::vector<std::size_t> ids = codes(nodes);
      std::vector<std::size_t> of_end = *sets != nodes ? codes(*sets) : std::vector<std::size_t>();
      while (of_end.size() < ids.size()) of_end.push_back(of_end.size() % 2);
      findings.has_id_in_two_sets =
          io::has_id_in_two_sets(ids.size(), of_end, [&](std::size_t end) { return ids[end]; });
    }
    return findings;
  }

 private:
  io::Objection fault_under(const io::Reading& reading) const {
    if (reading.is_matrix) {
      if (rows_ == reading.order() && reading.index_columns == 1) return {};
      return {text("a matrix of ", reading.order(), " columns has ", rows_, " rows")};
    }
    if (std::ranges::max(reading.columns) >= width_)
      return {text("edges need two nodes and a cost, but there are ", width_, " columns"),
              {{"unweighted pairs", {reading.columns[0], reading.columns[1]}}}};
    // pandas itself calls columns 0, 1, 2, and that of a Series 0.
    const std::string& cost = reading.header[reading.columns[2]];
    const bool is_numbered = io::counts_from(reading.header, reading.index_columns, 0);
    if (io::is_numeric(cost) && cost != "0" && !is_numbered &&
        nb::cast<bool>(cells_.attr("has_text_header")))
      return {"the column names look like an edge", {{.header = false}, {}}};
    const auto is_fraction = [](double value) {
      return std::isfinite(value) && value != std::trunc(value);
    };
    for (const std::size_t column : std::span(reading.columns).first(2)) {
      if (reading.order() > 3 && reading.evidence < io::Evidence::UsualNames &&
          any_number(column, is_fraction))
        return {text("the nodes in column ", io::describe_column(reading.header, column),
                     " are no whole numbers"),
                {{}}};
    }
    return {};
  }

  bool any_number(std::size_t column, bool (*holds)(double)) const {
    const auto numbers = nb::cast<Vector<double>>(cells_.attr("numbers")(column));
    return std::ranges::any_of(span_of(numbers), holds);
  }

  /// A number for each value in two columns, row by row.
  std::vector<std::size_t> codes(io::ColumnPair columns) const {
    const auto found = nb::cast<Vector<std::int64_t>>(cells_.attr("codes")(columns[0], columns[1]));
    return {found.data(), found.data() + found.size()};
  }

  nb::handle cells_;
  std::size_t rows_;
  std::size_t width_;
};

/// Nothing about a cost counts for or against pairs.
void ignore_weights(std::vector<io::Reading>& readings) {
  const auto first = std::ranges::find(readings, false, &io::Reading::is_matrix);
  if (first == readings.end()) return;
  io::Reading& pairs = *first;
  pairs.columns[2] = pairs.columns[1];
  pairs.claims = {.data_sets = pairs.claims.data_sets};
  std::erase_if(pairs.doubts, [&](const io::Objection& doubt) {
    return std::ranges::equal(std::span(doubt.choices[0].columns).first(2),
                              std::span(pairs.columns).first(2));
  });
  pairs.is_guess &= !io::named_nodes(pairs.header);
  readings.erase(first + 1, readings.end());
}

/// The reading that is taken, or else the objection.
nb::object read_frame(const io::Row& header, const std::vector<io::Row>& sample, std::size_t rows,
                      nb::handle cells, bool probabilities, bool takes_pairs,
                      bool ignores_weights) {
  try {
    std::vector<io::Reading> readings = io::list_readings(
        io::sample_of_cells(header, sample, sample.size() == rows),
        {.probabilities = probabilities, .header = true, .takes_pairs = takes_pairs});
    if (ignores_weights) ignore_weights(readings);
    const Frame frame(cells, rows, header.size());
    std::vector<io::Objection> objections(readings.size());
    std::ranges::transform(readings, objections.begin(), [&](const io::Reading& reading) {
      return io::objection_to(reading, frame.findings_under(reading));
    });
    return nb::cast(io::Reading(readings[io::choose_reading(readings, objections, false)]));
  } catch (const io::Refusal& refusal) {
    return nb::cast(io::Objection(refusal.objection));
  }
}

}  // namespace

void bind_frames(nb::module_& module) {
  nb::class_<io::Choice>(module, "Choice")
      .def_ro("reading", &io::Choice::reading)
      .def_ro("columns", &io::Choice::columns)
      .def_ro("header", &io::Choice::header)
      .def_ro("is_matrix", &io::Choice::is_matrix);
  nb::class_<io::Objection>(module, "Objection")
      .def_ro("cause", &io::Objection::cause)
      .def_ro("choices", &io::Objection::choices);
  nb::class_<io::Reading>(module, "Reading")
      .def_ro("is_matrix", &io::Reading::is_matrix)
      .def_ro("columns", &io::Reading::columns)
      .def_ro("is_guess", &io::Reading::is_guess)
      .def_ro("doubts", &io::Reading::doubts)
      .def_prop_ro("description", io::describe);
  module.def("read_frame", read_frame);
  module.def("names_nodes",
             [](const io::Row& header) { return io::named_nodes(header).has_value(); });
}

}  // namespace lacut::python
