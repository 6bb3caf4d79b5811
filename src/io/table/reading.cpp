#include "io/table/reading.hpp"

#include "io/text/words.hpp"

namespace lacut::io {
namespace {

std::string flags_of(const Reading& reading) {
  const char* header = reading.header.empty() ? " --header no" : " --header yes";
  if (reading.is_matrix) return text("--format matrix", header);
  if (reading.is_unweighted) return header + 1;
  const auto [u, v, cost] = reading.columns;
  return text("--columns ", u + 1, ',', v + 1, ',', cost + 1, header);
}

[[noreturn]] void refuse_among(const std::vector<Reading>& readings,
                               const std::vector<std::string>& objections) {
  std::string message = "this table could be read as ";
  const char* joint = "";
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (!objections[i].empty() && readings[i].is_matrix) continue;
    message += text(std::exchange(joint, ", or as "), describe(readings[i]), " (",
                    flags_of(readings[i]), ')');
  }
  throw InvalidInput(message + "; choose one");
}

std::string short_name(const Row& header, std::size_t column) {
  if (column >= header.size() || header[column].empty() || is_numeric(header[column]))
    return text(column + 1);
  const std::string quoted = excerpt(header[column]);
  const bool is_bare = quoted == text('"', header[column], '"') && quoted.find(',') == quoted.npos;
  return is_bare ? header[column] : quoted;
}

}  // namespace

std::vector<Reading> list_readings(const Sample& sample, const ReadOptions& options) {
  const bool may_be_matrix = options.columns.empty() && !sample.multicut_header &&
                             (options.format == Format::Auto || options.format == Format::Npy);
  std::vector<Reading> readings;
  if (options.takes_pairs && options.columns.empty() && options.format != Format::Matrix)
    readings = pair_readings(sample, options);
  if (!readings.empty()) return readings;
  if (may_be_matrix || options.format == Format::Matrix)
    readings = matrix_readings(sample, options);
  if (options.format == Format::Matrix && readings.empty())
    throw InvalidInput("this is no square block of numbers, with or without names");
  const auto best = [&] { return std::ranges::max(readings, {}, &Reading::evidence).evidence; };

  if (options.format != Format::Matrix && (readings.empty() || best() < Evidence::UsualNames)) {
    if (may_be_matrix && readings.empty()) refuse_embedded_matrix(sample);
    const bool is_stacked = may_be_matrix && looks_like_stacked_matrices(sample);
    try {
      for (Reading& reading : edge_readings(sample, options)) {
        if (is_stacked) reading.evidence = Evidence::Suspect;
        readings.push_back(std::move(reading));
      }
    } catch (const InvalidInput&) {
      if (readings.empty() || best() == Evidence::Rival) throw;
    }
  }
  // What has firm evidence is read or refused, so the rest need not be tried.
  if (const Evidence firmest = best(); firmest >= Evidence::UsualNames)
    std::erase_if(readings, [&](const Reading& reading) { return reading.evidence < firmest; });
  return readings;
}

std::string objection_to(const Reading& reading, const Findings& findings) {
  if (!findings.fault.empty()) return findings.fault;
  const Claims& claims = reading.claims;
  if (claims.has_foreign_header && findings.header_names_are_nodes) return "the header is an edge";
  if (claims.data_sets && findings.has_id_in_two_sets) {
    return "the records come from several data sets, and some have the same id: join data set and "
           "id in one column, or name the columns with --columns if such records are one";
  }
  const auto is_signed = [&](std::size_t column) {
    return std::ranges::count(findings.signed_columns, column) > 0;
  };
  const std::size_t cost = reading.columns[2];
  if (claims.needs_sign.empty() && is_signed(cost)) return "";
  if (!claims.needs_sign.empty() && !is_signed(cost)) return claims.needs_sign;
  const auto other = std::ranges::find_if(claims.unsigned_columns, is_signed);
  if (other == claims.unsigned_columns.end()) return "";
  const bool has_signs_apart = lower_case(short_name(reading.header, *other)).starts_with("sign");
  return text("the cost could be column ", describe_column(reading.header, cost), " or column ",
              describe_column(reading.header, *other), "; choose with --columns",
              has_signs_apart ? ", or multiply the two into one" : "");
}

std::size_t choose_reading(const std::vector<Reading>& readings,
                           const std::vector<std::string>& objections, bool all_agree) {
  std::vector<std::size_t> standing;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (objections[i].empty()) standing.push_back(i);
  }
  if (standing.empty()) throw InvalidInput(objections.front());
  const auto evidence_of = [&](std::size_t i) { return readings[i].evidence; };
  const std::size_t best = std::ranges::max(standing, {}, evidence_of);
  if (evidence_of(best) == Evidence::Suspect) {
    throw InvalidInput(
        text("as edges these rows are mostly self-loops and repeats, and they look "
             "like several matrices, one below the other: keep one of those, or "
             "read edges with ",
             flags_of(readings[best])));
  }
  if (standing.size() > 1 && all_agree) return best;
  if (evidence_of(best) == Evidence::Rival ||
      std::ranges::count(standing, evidence_of(best), evidence_of) > 1) {
    refuse_among(readings, objections);
  }
  return best;
}

std::string describe(const Reading& reading) {
  const char* decimal = reading.decimal == ',' ? ", with decimal commas" : "";
  if (reading.is_multicut && reading.columns == Columns{0, 1, 2})
    return text("MULTICUT text", decimal);
  if (reading.is_unweighted)
    return reading.header.empty() ? "pairs of nodes, without a header"
                                  : "pairs of nodes, under a header";
  if (reading.has_attributes) return "an edge list of NetworkX";
  if (reading.is_matrix) {
    const bool has_header = !reading.header.empty();
    const char* names = reading.index_columns > 0
                            ? (has_header ? "names on both axes" : "names in front of its rows")
                            : (has_header ? "names above its columns" : "no names");
    return text("a matrix of ", reading.order(), " nodes with ", names, decimal);
  }
  const auto [u, v, cost] = reading.columns;
  return text("edges in the columns ", short_name(reading.header, u), ", ",
              short_name(reading.header, v), ", ", short_name(reading.header, cost),
              reading.header.empty() ? ", without a header" : ", under a header", decimal);
}

std::string describe_column(const Row& header, std::size_t column) {
  if (column >= header.size() || header[column].empty()) return text(column + 1);
  return text(column + 1, " (", excerpt(header[column]), ')');
}

}  // namespace lacut::io
