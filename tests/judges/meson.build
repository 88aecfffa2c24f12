# Other people's programs read the served simulators. Each name is a script test-NAME that prints TAP.
judged = []
judged += 'scope'

foreach name : judged
  test(
    'judge-' + name,
    find_program('test-' + name),
    env: {'PANELCHECK': panelcheck.full_path()},
    depends: panelcheck,
    protocol: 'tap',
    timeout: 600,
  )
endforeach
