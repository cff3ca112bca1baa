id: bomb-threat
title: Bomb threat report
code: BT
focus: message
send_to: [aocc, airport-police, apron-control, atc]
sections:
  - title: The threat
    fields:
      - {id: received_at, label: Received, print: Date and time received, kind: time, looks: back, default: now, required: true, fact: received_at}
      - {id: message, label: Exact words of the threat, kind: long-text, lines: 3, required: true}
  - title: Ask the caller
    help: Stay calm, and keep the caller talking.
    fields:
      - {id: where, label: "Where is the bomb?", width: 6}
      - {id: when, label: "When will it go off?", width: 6}
      - {id: looks_like, label: "What does it look like?", width: 4}
      - {id: why, label: "Why are you doing this?", width: 4}
      - {id: who, label: "Who are you?", width: 4}
      - {id: kind, label: "What kind of bomb is it?", width: 4}
      - {id: trigger, label: "What will set it off?", width: 4}
      - {id: placed_by, label: "Who placed it?", width: 4}
  - title: Target and receipt
    fields:
      - id: target
        label: Threat is against
        kind: choice
        width: 4
        required: true
        fact: target
        choices:
          - {id: aircraft, label: Aircraft}
          - {id: facility, label: Airport facility}
      - {id: target_detail, label: Which aircraft or facility, width: 4, fact: target_detail}
      - {id: received_by, label: Received by, width: 4, default: person, required: true}
      - id: medium
        label: How it came
        kind: choice
        other: true
        required: true
        choices:
          - {id: telephone, label: Telephone}
          - {id: letter, label: Letter}
          - {id: message, label: E-mail or message}
  - title: The call
    when: {field: medium, is: [telephone], or_blank: true}
    fields:
      - id: caller_line
        label: Caller's line
        kind: choice
        width: 8
        choices:
          - {id: public, label: Public telephone}
          - {id: private, label: Private telephone}
          - {id: mobile, label: Mobile}
          - {id: not-known, label: Not known}
      - {id: caller_number, label: Number displayed, kind: telephone, width: 4}
      - {id: called_number, label: Number called, kind: telephone, width: 4}
      - {id: phone_location, label: Where that telephone is, width: 4}
      - {id: ended_at, label: Call ended, kind: time, looks: back, width: 4}
      - id: caller_sex
        label: Caller
        kind: choice
        width: 5
        choices:
          - {id: male, label: Male}
          - {id: female, label: Female}
          - {id: not-known, label: Not known}
      - {id: caller_age, label: Rough age, width: 2}
      - {id: accent, label: "Accent or language; a familiar voice?", width: 5}
      - id: voice
        label: Voice
        kind: ticks
        other: true
        choices:
          - {id: loud, label: Loud}
          - {id: soft, label: Soft}
          - {id: high-pitched, label: High-pitched}
          - {id: deep, label: Deep}
          - {id: rasping, label: Rasping}
          - {id: pleasant, label: Pleasant}
          - {id: intoxicated, label: Intoxicated}
      - id: speech
        label: Speech
        kind: ticks
        other: true
        choices:
          - {id: fast, label: Fast}
          - {id: slow, label: Slow}
          - {id: distinct, label: Distinct}
          - {id: distorted, label: Distorted}
          - {id: stutter, label: Stutter}
          - {id: incoherent, label: Incoherent}
          - {id: nasal, label: Nasal}
      - id: manner
        label: Manner
        kind: ticks
        choices:
          - {id: calm, label: Calm}
          - {id: angry, label: Angry}
          - {id: rational, label: Rational}
          - {id: irrational, label: Irrational}
          - {id: coherent, label: Coherent}
          - {id: incoherent, label: Incoherent}
          - {id: deliberate, label: Deliberate}
          - {id: emotional, label: Emotional}
      - id: noise
        label: Background
        kind: ticks
        other: true
        choices:
          - {id: quiet, label: Quiet}
          - {id: mixed, label: Mixed}
          - {id: music, label: Music}
          - {id: voices, label: Voices}
          - {id: aircraft, label: Aircraft}
          - {id: traffic, label: Traffic}
          - {id: office-machines, label: Office machines}
          - {id: factory-machines, label: Factory machines}
          - {id: party, label: Party}
          - {id: laughter, label: Laughter}
  - fields:
      - {id: other_info, label: Anything else about the call or the caller, kind: long-text, lines: 2}
      - id: completed_by
        label: Completed by
        kind: sign-off
        default: person
        required: true
        columns:
          - {id: name, label: Name, width: 7, default: person}
          - {id: post, label: Position, width: 9, default: post}
          - {id: organisation, label: Organisation, width: 8, default: organisation}
          - {id: telephone, label: Telephone, kind: telephone, width: 7, default: call-back}
          - {id: time, label: Date and time, kind: time, looks: back, width: 9, default: now}
