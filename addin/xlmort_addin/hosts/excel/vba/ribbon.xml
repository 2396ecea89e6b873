<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab idMso="TabFormulas">
        <group id="xlmortGroup" label="xlmort">
          <button id="xlmortRepair" label="Repair formulas" size="large" imageMso="FileLinksToFiles"
                  onAction="XlmortRepairFormulas"
                  supertip="Connects this workbook's xlmort formulas to the add-in on this computer."/>
          <button id="xlmortRestart" label="Restart Python" size="large" imageMso="Refresh"
                  onAction="XlmortRestartPython" supertip="Starts the engine afresh, and recalculates."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
