<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="sea" xml:lang="he">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>המגדלור</title></titleStmt>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div>
        <head>הסערה</head>
        <p>בלילה עלה הים עד החומה, והשומר הדליק את המנורה. בבוקר היה הים שקט.</p>
      </div>
    </body>
  </text>
</TEI>
