# From meson's testlog.json, one object a test program, to "PASSED FAILED SKIPPED" in TAP test cases.
# A case that is in several logs counts once, with its worst result.

def reported:
  [.[] | select(test("^(not )?ok\\b"))
   | if test("^ok\\b.*# *SKIP|^not ok\\b.*# *TODO"; "i") then "skipped"
     elif startswith("ok") then "passed"
     else "failed" end];

# The cases that a crash kept from running fail. A program that went wrong outside any case, as with a leak
# found at exit or no plan, adds a failure of its own.
def cases:
  (.stdout // "" | split("\n")) as $lines
  | ([$lines[] | capture("^1\\.\\.(?<n>[0-9]+)").n | tonumber] | first) as $planned
  | ($lines | reported) as $seen
  | ($seen + [range(($planned // 0) - ($seen | length)) | "failed"]) as $all
  | ($planned != null and .returncode == 0 and (.result == "OK" or .result == "SKIP")) as $clean
  | if $clean or any($all[]; . == "failed") then $all else $all + ["failed"] end;

def worst:
  if any(.[]; . == "failed") then "failed" elif any(.[]; . == "passed") then "passed" else "skipped" end;

[group_by(.name)[] | map(cases) | transpose[] | worst] as $results
| ["passed", "failed", "skipped"]
| map(. as $kind | $results | map(select(. == $kind)) | length | tostring)
| join(" ")
