drivers_sources += files('address-key.c', 'device-node.c', 'fd-stream.c', 'host.c', 'serial.c', 'stream.c', 'tcp.c')
drivers_libraries += dependency('libserialport', include_type: 'system')
