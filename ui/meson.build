# Words and plots need no GTK, so that reports can use them.
subdir('words')
subdir('po')
subdir('plots')
subdir('report')

if not with_gui
  subdir_done()
endif

adwaita_dep = declare_dependency(
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  ],
  dependencies: libadwaita_dep,
)

subdir('views')
subdir('lookup')
subdir('lots')
subdir('station')
subdir('trends')
subdir('window')
subdir('pattern')
