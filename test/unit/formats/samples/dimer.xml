<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="dimer" name="Dimérisation">
    <notes><p xmlns="http://www.w3.org/1999/xhtml">A model for the tests.</p></notes>
    <listOfCompartments>
      <compartment id="cell" size="1"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" name="monomer" compartment="cell" initialConcentration="2"/>
      <!-- none at first -->
      <species id="B" compartment="cell" initialAmount="0"/>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="join" reversible="false">
        <listOfReactants><speciesReference species="A" stoichiometry="2"/></listOfReactants>
        <listOfProducts><speciesReference species="B"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><apply><power/><ci>A</ci><cn type="integer">2</cn></apply></apply>
          </math>
          <listOfParameters><parameter id="k" value="0.25"/></listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
