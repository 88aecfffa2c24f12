<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/panelcheck/spec">
    <file>models/B140HAN01.2.ini</file>
    <file>models/B140RTN03.2.ini</file>
    <file>models/B140XTN02.4.ini</file>
    <file>models/B140XTN02.E.ini</file>
    <file>models/G156HAN01.0.ini</file>
    <file>plans/basic.ini</file>
    <file>plans/full.ini</file>
    <file>plans/quick.ini</file>
    <file>plans/standard.ini</file>
  </gresource>
</gresources>
