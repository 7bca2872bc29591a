<!-- PureHDF reflects over its own types, which SingleFile.pubxml keeps whole, and over the arrays of numbers that it is asked to read. -->
<linker>
  <assembly fullname="PureHDF">
    <attribute fullname="System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute">
      <argument>Trimming</argument>
      <argument>IL2057</argument>
    </attribute>
    <attribute fullname="System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute">
      <argument>Trimming</argument>
      <argument>IL2060</argument>
    </attribute>
    <attribute fullname="System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute">
      <argument>Trimming</argument>
      <argument>IL2067</argument>
    </attribute>
    <attribute fullname="System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute">
      <argument>Trimming</argument>
      <argument>IL2070</argument>
    </attribute>
  </assembly>
</linker>
