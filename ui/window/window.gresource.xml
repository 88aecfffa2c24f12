<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/panelcheck/window">
    <file>window.css</file>
  </gresource>
</gresources>
