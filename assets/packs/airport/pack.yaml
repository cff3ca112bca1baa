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
  - {id: avseco, name: AVSECO, about: airport security}
  - {id: c-os, name: C(OS)}
  - {id: adg-atm, name: ADG(ATM)}
  - {id: pro, name: PRO}
  - {id: dgca, name: DGCA}
  - {id: ddgca, name: DDGCA}
  - {id: soo-t, name: SOO(T)}
  - {id: c-td, name: C(TD)}
  - {id: c-te, name: C(TE)}
  - {id: adg-aps, name: ADG(APS)}
  - {id: adg-fs, name: ADG(FS)}
  - {id: adg-es, name: ADG(E&S)}
  - {id: c-om, name: C(O&M)}
  - {id: haeco, name: HAECO, about: ground maintenance}
  - {id: ofta-rmu, name: OFTA RMU, about: radio monitoring unit}
