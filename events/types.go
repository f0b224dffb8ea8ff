package events

import (
	"encoding/json"
	"slices"
)

// kind is what this build knows about one type of event.
type kind struct {
	decode func(json.RawMessage) (Payload, error)
	roles  []Role // who may say it
}

var kinds = map[Type]kind{}

func init() {
	register[Configured](RoleContext, RoleOperator)
	register[Clock](RoleContext)
	register[Sighted](RoleContext)
	register[Snapshot](RoleContext)
	register[Loss](RoleContext)

	register[Order](RoleOperator, RoleContext)
	register[Confirm](RoleOperator)
	register[Charge](RoleOperator)
	register[Acknowledge](RoleOperator)
	register[Cancel](RoleOperator)
	register[Stop](RoleOperator)
	register[Resume](RoleOperator)
	register[Retire](RoleOperator)
	register[Switch](RoleOperator)
	register[Outcome](RoleOperator, RoleRobot)

	register[DoorState](RoleContext)
	register[LiftState](RoleContext)
	register[Fire](RoleContext, RoleOperator)
	register[DoorRequest](RoleContext)
	register[LiftRequest](RoleContext)
	register[Jam](RoleContext)
	register[Ride](RoleContext)

	register[Report](RoleRobot)
	register[Claim](RoleRobot)
	register[Ticks](RoleRobot)
	register[Exchange](RoleRobot)

	register[Progress](RoleContext)
	register[Transition](RoleContext)
	register[Grant](RoleContext)
	register[Signal](RoleContext)
	register[Action](RoleContext)
	register[Breach](RoleContext)
	register[Alarm](RoleContext)
	register[Notice](RoleContext)
	register[Errand](RoleContext)
}

func register[P Payload](roles ...Role) {
	var zero P
	kinds[zero.Type()] = kind{roles: roles, decode: func(data json.RawMessage) (Payload, error) {
		var payload P
		if len(data) == 0 {
			return payload, nil
		}
		err := json.Unmarshal(data, &payload)
		return payload, err
	}}
}

func decodePayload(name Type, data json.RawMessage) (Payload, error) {
	if k, ok := kinds[name]; ok {
		return k.decode(data)
	}
	return Unknown{Name: name, JSON: data}, nil
}

// Permitted reports whether e is of a known type that its source may write:
// a robot cannot give orders, nor an operator speak for a robot.
func (e Event) Permitted() bool {
	return slices.Contains(kinds[e.Data.Type()].roles, e.Source.Role)
}
