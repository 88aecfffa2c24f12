# A program that is to open a pty as a serial port runs with pty_shim_env, and depends on pty_shim.
pty_shim = shared_module(
  'pty-shim',
  'pty-shim.c',
  dependencies: cc.find_library('dl', required: false),
  override_options: ['b_sanitize=none'],
)
pty_shim_env = {'LD_PRELOAD': pty_shim.full_path(), 'ASAN_OPTIONS': 'verify_asan_link_order=0'}

test_programs += {
  'serial': {'sources': files('test-serial.c'), 'env': pty_shim_env, 'depends': [pty_shim]},
  'tcp': {'sources': files('test-tcp.c')},
}
