# A starting point, after Hong Kong's air traffic emergency procedures.
# Check it against your own manual before you rely on it.
format: 1
id: airport
title: Airport
posts:
  - {id: aocc, name: Airport Operations Control Centre}
  - {id: airport-police, name: Airport Police}
  - {id: apron-control, name: Apron Control}
  - {id: atc, name: Air Traffic Control}
  - {id: gfs, name: GFS, about: flying service}
  - {id: mrcc, name: MRCC, about: maritime rescue co-ordination centre}
  - {id: marine-police, name: Marine Police}
  - {id: police-ccc, name: Police HQ CCC}
  - {id: operator, name: Aircraft operator}
  - {id: acs-anc, name: ACS(ANC)}
  - {id: hko, name: HKO, about: observatory}
