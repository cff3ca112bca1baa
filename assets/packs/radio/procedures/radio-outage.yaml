id: radio-outage
title: Radio outage
about: Sites or channels are lost
order: 1
forms: [site-status]
