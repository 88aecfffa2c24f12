# What is installed besides the programs and their translations. docs/install.md lists it.
fs = import('fs')
bin_dir = get_option('prefix') / get_option('bindir')
doc_dir = get_option('datadir') / 'doc' / 'panelcheck'
examples_dir = get_option('datadir') / 'panelcheck' / 'examples'

# The programs find each other side by side, so all lie in one folder and only a link is on the PATH. A relative
# link also works under DESTDIR.
link_target = libexec_dir
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(get_option('libexecdir'))
  link_target = get_option('libexecdir') / 'panelcheck'
  foreach level : get_option('bindir').split('/')
    link_target = '..' / link_target
  endforeach
endif
install_symlink('panelcheck', pointing_to: link_target / 'panelcheck', install_dir: get_option('bindir'))

install_subdir('examples', install_dir: examples_dir / 'stations', strip_directory: true)
install_subdir('../procedures/spec/models', install_dir: examples_dir / 'models', strip_directory: true)
install_subdir('../procedures/spec/plans', install_dir: examples_dir / 'plans', strip_directory: true)
install_data('../README.md', install_dir: doc_dir)
install_subdir('../docs', install_dir: doc_dir / 'docs', strip_directory: true, exclude_files: 'meson.build')

# udev and systemd read lib/, whatever libdir is.
install_data('udev/77-panelcheck.rules', install_dir: 'lib/udev/rules.d')
install_data('systemd/sysusers.conf', rename: 'panelcheck.conf', install_dir: 'lib/sysusers.d')
foreach unit : with_gui ? ['sync', 'kiosk'] : ['sync']
  configure_file(
    input: 'systemd/panelcheck-@0@.service.in'.format(unit),
    output: '@BASENAME@',
    configuration: {'bindir': bin_dir},
    install_dir: 'lib/systemd/user',
  )
endforeach

if with_gui
  install_data('desktop/panelcheck-gui.desktop', install_dir: get_option('datadir') / 'applications')
  install_data('desktop/panelcheck.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
  install_data('desktop/invalid.panelcheck.Station.metainfo.xml', install_dir: get_option('datadir') / 'metainfo')
endif
