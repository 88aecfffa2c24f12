fuzz_deps = [procedures_dep, sim_dep]
fuzz_library = static_library(
  'fuzz',
  files('fuzz-edid.c', 'fuzz-keys.c', 'fuzz-list.c', 'fuzz-replies.c', 'fuzz-scan.c', 'fuzz.c', 'libfuzzer.c'),
  dependencies: fuzz_deps,
)

test_programs += {
  'fuzz': {
    'sources': files('test-fuzz.c'),
    'dependencies': [declare_dependency(link_with: fuzz_library, dependencies: fuzz_deps)],
  },
}

# For ./run, which sets the sanitizers' flags.
if cc.get_id() == 'clang'
  executable('fuzzer', link_whole: fuzz_library, link_args: '-fsanitize=fuzzer', dependencies: fuzz_deps, build_by_default: false)
endif
