id: elt
title: ELT signal
about: A distress beacon is heard
order: 3
starts_with: elt-analysis
forms: [elt-analysis, stand-down]
