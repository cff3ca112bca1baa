# The sheets that a team shares outside any incident. They are edited, merged
# and kept like any record, but are never issued.
format: 1
id: team
title: Team
