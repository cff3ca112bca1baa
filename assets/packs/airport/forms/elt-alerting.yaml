id: elt-alerting
title: ELT alerting record
code: EL
single: true
sections:
  - help: The times follow the ticks and stamps on the incident screen until this is issued.
    fields:
      - {id: received_at, label: First received, kind: time, looks: back, required: true, fact: received_at}
  - title: 1. All air traffic accounted for, in flight information airspace too
    fields:
      - {id: traffic_tower, label: Tower, kind: time, looks: back, width: 6, fact: step.traffic-tower}
      - {id: traffic_centre, label: Centre, kind: time, looks: back, width: 6, fact: step.traffic-centre}
  - title: 2. Ground maintenance agencies checked
    fields:
      - {id: gfs_at, label: GFS, kind: time, looks: back, width: 6, fact: alerted.gfs}
      - {id: haeco_at, label: HAECO, kind: time, looks: back, width: 6, fact: alerted.haeco}
  - title: 3. Direction finding
    fields:
      - {id: rmu_at, label: OFTA RMU asked, kind: time, looks: back, width: 6, fact: alerted.ofta-rmu}
      - {id: df_location, label: Location faxed back, width: 6, fact: df_location}
  - title: 4. MRCC
    fields:
      - {id: mrcc_alerted, label: Alerted, kind: time, looks: back, width: 6, fact: alerted.mrcc}
      - {id: mrcc_report, label: Aircraft's report passed, kind: time, looks: back, width: 6, fact: faxed.mrcc}
      - {id: mrcc_stood_down, label: Stood down, kind: time, looks: back, width: 6, fact: told.mrcc}
      - {id: handed_over, label: Or handed over, kind: time, looks: back, width: 6, fact: declared.handed-over}
  - title: 5. Aircraft
    fields:
      - {id: aircraft_report, label: Detailed report obtained, kind: time, looks: back, width: 6, fact: step.aircraft-report}
      - {id: listen_out, label: Others asked to listen out, kind: time, looks: back, width: 6, fact: step.listen-out}
  - title: 6. SOO(T)
    fields:
      - {id: soo_alerted, label: Alerted, kind: time, looks: back, width: 6, fact: alerted.soo-t}
      - {id: soo_stood_down, label: Stood down, kind: time, looks: back, width: 6, fact: told.soo-t}
  - fields:
      - {id: outcome, label: Outcome, fact: outcome}
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
