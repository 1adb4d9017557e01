<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="markup">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>&lt;img src=x onerror=alert(1)&gt;</title></titleStmt>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div>
        <head><w>&lt;b&gt;Markup&lt;/b&gt;</w></head>
        <p><s n="1"><w>Beware</w> <w lemma="&lt;i&gt;code&lt;/i&gt;">&lt;script&gt;alert(1)&lt;/script&gt;</w> <w>here</w></s></p>
      </div>
    </body>
  </text>
</TEI>
