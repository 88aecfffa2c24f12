# Other people's programs read the served simulators. Each name is a script test-NAME that prints TAP.
judged = []
judged += 'scope'
judged += 'supply'

pty_bridge = executable('pty-bridge', 'pty-bridge.c')

foreach name : judged
  test(
    'judge-' + name,
    find_program('test-' + name),
    env: {
      'PANELCHECK': panelcheck.full_path(),
      'PTY_BRIDGE': pty_bridge.full_path(),
      'PTY_SHIM': pty_shim.full_path(),
    },
    depends: [panelcheck, pty_bridge, pty_shim],
    protocol: 'tap',
    timeout: 600,
  )
endforeach
