<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/panelcheck/examples">
    <file>automatic.ini</file>
    <file>fixture.ini</file>
    <file>meter.ini</file>
  </gresource>
</gresources>
