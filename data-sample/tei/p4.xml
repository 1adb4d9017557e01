<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI.2 PUBLIC "-//TEI P4//DTD Main Document Type//EN" "tei2.dtd" [
<!ENTITY % TEI.XML "INCLUDE">
<!ENTITY % TEI.prose "INCLUDE">
<!ENTITY town "Pellmouth">
]>
<TEI.2 id="walk" lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>A Walk along the Coast</title></titleStmt>
      <publicationStmt><p>Original text by a language model for bncx, with invented metadata. MIT licence.</p></publicationStmt>
      <sourceDesc><bibl><title>A Walk along the Coast</title> <date value="1908">1908</date></bibl></sourceDesc>
    </fileDesc>
    <profileDesc>
      <creation><date value="1908">1908</date></creation>
      <langUsage><language id="en">English</language></langUsage>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
      <div1 type="chapter" n="1">
        <head>Leaving &town;</head>
        <div2 type="section"
              n="1.1">
          <head>The Caf&eacute;</head>
          <p>I left &town; with &pound;2 in my pocket and a na&iuml;ve faith in my boots. At the last
            caf&eacute; on the quay I ordered a cup of tea and asked the way. The owner pointed at the sea
            and told me to keep it on my left.</p>
        </div2>
        <div2 type="section" n="1.2">
          <head>The Cliff Path</head>
          <p>The path climbed through gorse for three miles &mdash; the map allowed it <hi rend="italic">one</hi>
            &mdash; and ended at a gate with no field behind it.</p>
        </div2>
      </div1>
      <pb n="2"/>
      <div1 type="chapter" n="2">
        <head>Turning Back</head>
        <p>A storm met me on the headland. I sheltered behind the fa&ccedil;ade of a ruined chapel until the
          light failed, and then walked home with the sea on my right. The owner had kept my table.</p>
      </div1>
    </body>
  </text>
</TEI.2>
