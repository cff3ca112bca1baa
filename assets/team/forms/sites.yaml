id: sites
title: Sites and zones
sections:
  - help: >-
      Add a site with its zone; a new zone's name makes that zone. To rename a site, retire it and add it again.
      Sheets already started keep the sites that they had.
    fields:
      - id: sites
        label: Sites
        kind: table
        rows: {from: sites}
        columns:
          - {id: site, label: Site, required: true}
          - {id: zone, label: Zone, hint: Blank keeps a listed site's own}
          - {id: retired, label: Off the board, kind: ticks, choices: [{id: retired, label: Retired}]}
