package dashboard

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/web"
)

// setting is a configuration as the page needs it.
type setting struct {
	ID     uuid.UUID          `json:"id"`
	Config json.RawMessage    `json:"config"`
	Radii  map[string]float64 `json:"radii"` // by robot

	robots   []string
	visitors map[string]bool
	places   []place
}

// place is a region that an order may visit, without its shape.
type place struct {
	Name    string `json:"name"`
	Charger bool   `json:"charger,omitempty"`
	Parking bool   `json:"parking,omitempty"`
}

func newSetting(e events.Event) (*setting, error) {
	configured, _ := e.Data.(events.Configured)
	config, err := fleet.Decode(configured.Fleet)
	if err != nil {
		return nil, fmt.Errorf("cannot show the fleet: %w", err)
	}
	s := &setting{ID: e.ID, Config: configured.Fleet, Radii: map[string]float64{}, visitors: map[string]bool{}, places: []place{}}
	for _, r := range config.Robots {
		s.robots, s.Radii[r.Name] = append(s.robots, r.Name), config.Body(r.Model).Radius
	}
	for _, v := range config.Visitors {
		s.visitors[v.Name] = true
	}
	for _, r := range config.Site.Regions {
		if !r.NoGo {
			s.places = append(s.places, place{r.Name, r.Charger, r.Parking})
		}
	}
	return s, nil
}

func (s *setting) hasRobot(name string) bool {
	if s == nil {
		return false
	}
	_, ok := s.Radii[name]
	return ok
}

func answerSetting(w http.ResponseWriter, r *http.Request, s *setting) {
	if s == nil {
		web.Refuse(w, http.StatusServiceUnavailable, "the fleet's configuration is not known yet")
		return
	}
	web.Answer(w, r, s)
}
