id: bomb-threat
title: Bomb threat
about: Take the call now
order: 1
starts_with: bomb-threat
forms: [bomb-threat, stand-down]
