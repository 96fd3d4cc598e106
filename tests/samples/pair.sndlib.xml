<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="A"><coordinates><x>10</x><y>20</y></coordinates></node><node id="B"><coordinates><x>30</x><y>5</y></coordinates></node>
  </nodes>
  <links><link id="L"><source>A</source><target>B</target><preInstalledModule><capacity>40</capacity></preInstalledModule></link></links>
 </networkStructure>
 <demands><demand id="D"><source>A</source><target>B</target><demandValue>7</demandValue></demand></demands>
</network>
