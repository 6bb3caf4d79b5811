#include "io/table/reading.hpp"

#include "io/text/words.hpp"

namespace lacut::io {
namespace {

std::string short_name(const Row& header, std::size_t column) {
  if (column >= header.size() || header[column].empty() || is_numeric(header[column]))
    return text(column + 1);
  const std::string quoted = excerpt(header[column]);
  const bool is_bare = quoted == text('"', header[column], '"') && quoted.find(',') == quoted.npos;
  return is_bare ? header[column] : quoted;
}

}  // namespace

std::string Objection::with_flags() const {
  std::string message = cause;
  for (const Choice& choice : choices) {
    std::string flags = choice.is_matrix ? " --format matrix" : "";
    for (const std::size_t column : choice.columns)
      flags += text(flags.empty() ? " --columns " : ",", column + 1);
    if (choice.header) flags += *choice.header ? " --header yes" : " --header no";
    message += text(&choice == choices.data() ? "; " : ", or ",
                    choice.reading.empty() ? "" : "for " + choice.reading + ' ', "use",
                    flags.empty() ? " --columns" : flags);
  }
  return message;
}

Choice choice_of(const Row& header, const Columns& columns) {
  const auto [u, v, cost] = columns;
  const std::string nodes =
      text(" in the columns ", short_name(header, u), ", ", short_name(header, v));
  if (cost == v) return {"pairs of nodes" + nodes, {u, v}};
  return {text("edges", nodes, ", ", short_name(header, cost)), {u, v, cost}};
}

std::vector<Reading> list_readings(const Sample& sample, const ReadOptions& options) {
  const bool may_be_matrix = options.columns.empty() && !sample.multicut_header &&
                             !(options.takes_pairs && sample.width == 2) &&
                             (options.format == Format::Auto || options.format == Format::Npy);
  std::vector<Reading> readings;
  if (may_be_matrix || options.format == Format::Matrix)
    readings = matrix_readings(sample, options);
  if (options.format == Format::Matrix && readings.empty())
    throw InvalidInput("this is no square block of numbers, with or without names");
  const auto best = [&] { return std::ranges::max(readings, {}, &Reading::evidence).evidence; };

  if (options.format != Format::Matrix && (readings.empty() || best() < Evidence::UsualNames)) {
    if (may_be_matrix && readings.empty()) refuse_embedded_matrix(sample);
    try {
      if (may_be_matrix) refuse_stacked_matrices(sample);
      std::ranges::move(edge_readings(sample, options), std::back_inserter(readings));
    } catch (const InvalidInput&) {
      if (readings.empty() || best() == Evidence::Rival) throw;
    }
  }
  // What has firm evidence is read or refused, so the rest need not be tried.
  if (const Evidence firmest = best(); firmest >= Evidence::UsualNames)
    std::erase_if(readings, [&](const Reading& reading) { return reading.evidence < firmest; });
  return readings;
}

Objection objection_to(const Reading& reading, const Findings& findings) {
  if (!findings.fault.cause.empty()) return findings.fault;
  const Claims& claims = reading.claims;
  if (claims.data_sets && findings.has_id_in_two_sets)
    return {
        "two kinds of node, as in a bipartite network or from several data sets, share an id: give "
        "each kind its own",
        {{"one kind of node", choice_of({}, reading.columns).columns}}};
  const auto is_signed = [&](std::size_t column) {
    return std::ranges::count(findings.signed_columns, column) > 0;
  };
  const std::size_t cost = reading.columns[2];
  if (is_signed(cost) && claims.needs_sign.cause.empty()) return {};
  if (!is_signed(cost) && !claims.needs_sign.cause.empty()) return claims.needs_sign;
  const auto other = std::ranges::find_if(claims.unsigned_columns, is_signed);
  if (other == claims.unsigned_columns.end()) return {};
  const std::string name = describe_column(reading.header, *other);
  const char* product = lower_case(name).find("\"sign") != name.npos ? ", or their product" : "";
  const std::string taken = describe_column(reading.header, cost);
  return {text("the cost could be column ", taken, " or column ", name, product), {{}}};
}

std::size_t choose_reading(const std::vector<Reading>& readings,
                           const std::vector<Objection>& objections, bool all_agree) {
  std::vector<std::size_t> standing;
  Objection among{"this table could be read in more than one way"};
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const Reading& reading = readings[i];
    if (objections[i].cause.empty()) standing.push_back(i);
    const Choice ends = reading.is_matrix ? Choice{} : choice_of({}, reading.columns);
    if (objections[i].cause.empty() || !reading.is_matrix)
      among.choices.push_back(
          {describe(reading), ends.columns, !reading.header.empty(), reading.is_matrix});
  }
  if (standing.empty()) throw Refusal(objections.front());
  const auto evidence_of = [&](std::size_t i) { return readings[i].evidence; };
  const std::size_t best = std::ranges::max(standing, {}, evidence_of);
  if (standing.size() > 1 && all_agree) return best;
  if (evidence_of(best) == Evidence::Rival ||
      std::ranges::count(standing, evidence_of(best), evidence_of) > 1)
    throw Refusal(among);
  return best;
}

std::string describe(const Reading& reading) {
  const char* decimal = reading.decimal == ',' ? ", with decimal commas" : "";
  if (reading.is_multicut && reading.columns == Columns{0, 1, 2})
    return text("MULTICUT text", decimal);
  if (reading.has_attributes) return "an edge list of NetworkX";
  if (reading.is_matrix) {
    constexpr std::array kNames{"no names", "names above its columns", "names in front of its rows",
                                "names on both axes"};
    const char* names = kNames[2 * reading.index_columns + (reading.header.empty() ? 0 : 1)];
    return text("a matrix of ", reading.order(), " nodes with ", names, decimal);
  }
  return text(choice_of(reading.header, reading.columns).reading,
              reading.header.empty() ? ", without a header" : ", under a header", decimal);
}

std::string describe_column(const Row& header, std::size_t column) {
  if (column >= header.size() || header[column].empty()) return text(column + 1);
  return text(column + 1, " (", excerpt(header[column]), ')');
}

}  // namespace lacut::io
