<?xml version="1.0" encoding="UTF-8"?>
<gxl xmlns="http://www.gupro.de/GXL/gxl-1.0.dtd">
  <graph id="start" role="graph" edgeids="false" edgemode="directed">
    <node id="n0"/>
    <edge from="n0" to="n0"><attr name="label"><string>type:Line</string></attr></edge>
  </graph>
</gxl>
