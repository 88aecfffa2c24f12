<?xml version="1.0" encoding="UTF-8"?>
<!-- The project has no domain, so the id is under the reserved "invalid". It has no home page and no licence. -->
<component type="desktop-application">
  <id>invalid.panelcheck.Station</id>
  <name>panelcheck</name>
  <summary>Inspect incoming LCD panels against their specification</summary>
  <summary xml:lang="zh_CN">按规格书检验来料液晶面板</summary>
  <summary xml:lang="zh_TW">依規格書檢驗進料液晶面板</summary>
  <metadata_license>LicenseRef-not-chosen</metadata_license>
  <description>
    <p>
      An incoming-inspection station for LCD panels. The operator scans a label; the station powers the panel,
      checks its EDID, measures its power, luminance, colour and contrast, and stores the verdict. Without a
      station file it runs on a simulated bench.
    </p>
  </description>
  <launchable type="desktop-id">panelcheck-gui.desktop</launchable>
  <translation type="gettext">panelcheck</translation>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-24"/>
  </releases>
</component>
