# The tables of the report, from the lines that lacut_gpu_trial prints.
BEGIN {
  FS = "\t"
  # Abbas and Swoboda, "RAMA" (CVPR 2022), on other graphs of about these sizes.
  paper["P", 1e7] = "0.4 for 9 million edges on a V100"
  paper["PD", 1e7] = "1 for 9 million edges on a V100"
  paper["P", 7e8] = "19 on an RTX 8000"
  paper["PD", 7e8] = "32 on an RTX 8000"
}

function in_paper(mode, edges, size) {
  size = edges > 3e8 ? 7e8 : 1e7
  return edges > 0.9 * size && edges < 1.1 * size && (mode, size) in paper ? paper[mode, size] : ""
}

$1 == "time" {
  rows[++count] = sprintf("| `%s` | %d | %s | %s | %s | %s | %.0f | %s |", $2, $3, $4, $5, $6, $7, $8, in_paper($2, $3))
}
$1 == "volume" { rows[++count] = sprintf("| `segment` | %d | %s | %s | | %s | | |", $3, $4, $5, $6) }
$1 == "compared" { on_cpu[$2] = $4 }
$1 == "largest" { largest[++large] = $0 }
$1 == "hub" { hubs = hubs sprintf("| %s | %d | %s | %s | %.0f |\n", $2, $3, $4, $5, $6) }
$1 == "threshold" { threshold = $2; share = $3 }

END {
  print "## Seconds on generated images\n"
  print "Each is a whole call with `auto`. A cold one is the first of its process. Labels and bounds equal the CPU's.\n"
  print "| mode | edges | cold | warm | by sorting | CPU | device bytes an edge | the paper |"
  print "| --- | ---: | ---: | ---: | ---: | ---: | ---: | --- |"
  for (i = 1; i <= count; i++) print rows[i]
  for (i = 1; i <= large; i++) {
    split(largest[i], field)
    cpu = field[2] in on_cpu ? on_cpu[field[2]] : "not compared"
    printf "| `%s` | %d | | %s | | %s | %.0f | %s |\n", field[2], field[3], field[4], cpu, field[5], in_paper(field[2], field[3])
  }
  print "\n## Seconds of `balanced` on hubs\n"
  print "| graph | edges | device | CPU | device bytes an edge |\n| --- | ---: | ---: | ---: | ---: |\n" hubs
  print "## Threshold\n"
  if (threshold == "") print "It was not measured."
  else if (share >= 1) printf "The device gained nothing on graphs of up to %d edges. Use `--min-device-edges %d` or more.\n", threshold, threshold
  else printf "Use `--min-device-edges %d` in a process that solves many graphs. With it, small ones took %.0f %% of the CPU's time.\n", threshold, 100 * share
}
