package wire

// An Outcome says how an operation or a callback ended, or that it has not.
type Outcome struct {
	Kind   string `json:"kind"`
	Value  *JSON  `json:"value,omitempty"`
	Error  *JSON  `json:"error,omitempty"`
	ID     int    `json:"id,omitempty"`
	Reason string `json:"reason,omitempty"`
	// What a missing outcome did not find: a name, or a place for the argument at this index.
	Name     string `json:"name,omitempty"`
	Position *int   `json:"position,omitempty"`
	Idle     bool   `json:"idle,omitempty"`
}

func Returned(value Value) Outcome { return Outcome{Kind: "value", Value: &JSON{value}} }
func Thrown(err Value) Outcome     { return Outcome{Kind: "thrown", Error: &JSON{err}} }
func Pending(id int) Outcome       { return Outcome{Kind: "pending", ID: id} }

// Completed reports whether the SDK returned or raised.
func (o Outcome) Completed() bool { return o.Kind == "value" || o.Kind == "thrown" }

// Get returns the value, which is nil when the field was null or left out.
func (j *JSON) Get() Value {
	if j == nil {
		return nil
	}
	return j.Value
}
