<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/panelcheck/views">
    <file>views.css</file>
  </gresource>
</gresources>
