package roster

import (
	"slices"

	"watchbook/store"
)

// tree is who has been admitted, by way of which acts, starting from the founder.
type tree struct {
	// admitted and appointed give the act that made a station a member and an
	// administrator. The founder's is nil.
	admitted, appointed map[store.StationID]*signed
	// members are in the order of their admission.
	members []store.StationID
	// administrators are by seniority: nearest the founder first, so that no
	// station can make one that outranks itself.
	administrators []store.StationID
}

// cuts holds removals by the station that they remove.
type cuts map[store.StationID][]*signed

func cutsOf(removals ...[]*signed) cuts {
	c := cuts{}
	for _, removal := range slices.Concat(removals...) {
		c[removal.Station] = append(c[removal.Station], removal)
	}
	return c
}

// spare reports whether every removal of an act's signer lets the act stand.
func (c cuts) spare(act *signed) bool {
	return !slices.ContainsFunc(c[act.entry.Station], func(removal *signed) bool { return !removal.lists(act.entry) })
}

// grow follows the admissions that the cuts spare.
func (r *Roster) grow(c cuts) tree {
	t := tree{
		admitted:       map[store.StationID]*signed{r.founder: nil},
		appointed:      map[store.StationID]*signed{r.founder: nil},
		members:        []store.StationID{r.founder},
		administrators: []store.StationID{r.founder},
	}
	for i := 0; i < len(t.administrators); i++ {
		for _, act := range r.admissions[t.administrators[i]] {
			if !c.spare(act) {
				continue
			}
			if !t.has(act.Station) {
				t.admitted[act.Station] = act
				t.members = append(t.members, act.Station)
			}
			if act.Administrator && !t.empowers(act.Station) {
				t.appointed[act.Station] = act
				t.administrators = append(t.administrators, act.Station)
			}
		}
	}
	return t
}

func (t tree) has(id store.StationID) bool {
	_, ok := t.admitted[id]
	return ok
}

func (t tree) empowers(id store.StationID) bool {
	_, ok := t.appointed[id]
	return ok
}

// settle picks the removals that count. One counts if its signer was an
// administrator and no removal that counts sets it aside. Where that goes round
// in a circle, as when two administrators remove each other, the senior prevails.
func (r *Roster) settle(open []*signed) cuts {
	var counted []*signed
	for {
		sure := cutsOf(counted)
		atBest := r.grow(sure)
		open = slices.DeleteFunc(open, func(removal *signed) bool {
			return !atBest.empowers(removal.entry.Station) || !sure.spare(removal)
		})
		if len(open) == 0 {
			return sure
		}
		feared := cutsOf(counted, open)
		atWorst := r.grow(feared)
		before := len(counted)
		for _, removal := range open {
			if atWorst.empowers(removal.entry.Station) && feared.spare(removal) {
				counted = append(counted, removal)
			}
		}
		if len(counted) == before {
			counted = append(counted, slices.MinFunc(open, func(a, b *signed) int {
				return slices.Index(atBest.administrators, a.entry.Station) - slices.Index(atBest.administrators, b.entry.Station)
			}))
		}
		open = slices.DeleteFunc(open, func(removal *signed) bool { return slices.Contains(counted[before:], removal) })
	}
}
