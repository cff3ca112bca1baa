package app

import (
	"encoding/json"
	"strings"
)

// Person is who is on duty at this station. Every entry carries the name.
type Person struct {
	Name string `json:"name"`
	Post string `json:"post"`
}

const personKey = "person"

// Person is who is on duty. The name is empty until someone gives one.
func (s *Station) Person() Person {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.person
}

// SetPerson says who is on duty from now on.
func (s *Station) SetPerson(p Person) error {
	p = Person{strings.TrimSpace(p.Name), strings.TrimSpace(p.Post)}
	encoded, err := json.Marshal(p)
	if err == nil {
		err = s.store.SetLocal(personKey, encoded)
	}
	if err != nil {
		return err
	}
	s.mu.Lock()
	s.person = p
	s.mu.Unlock()
	s.status.raise()
	return nil
}

func (s *Station) loadPerson() error {
	encoded, err := s.store.Local(personKey)
	if encoded != nil && json.Unmarshal(encoded, &s.person) != nil {
		s.notify("The name of the person on duty could not be read. Enter it again.")
	}
	return err
}
