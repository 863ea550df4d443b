package lua

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// Restore replaces the placeholders in a system that was read from a result by
// the Lua order and the within function that they stand for. It runs the scripts
// in sys.Code again, in the sandbox and without the disk, whatever the Config says.
// If that does not give the same functions for certain, it is an error.
func (rt *Runtime) Restore(ctx context.Context, sys *system.System) error {
	restored := *sys
	if !order.Of(sys.Order).Declared() {
		again, err := rt.remake(ctx, sys.Code, orderPart)
		if err == nil && (again.recipes()[orderPart] == nil || again.orderName() != sys.Order.Name()) {
			err = fmt.Errorf("its script now gives the order %q", again.orderName())
		}
		if err != nil {
			return cannotRestore(ctx, fmt.Sprintf("order %q", sys.Order.Name()), err)
		}
		restored.Order = again.Order
	}
	if sys.Bound.Within != nil {
		again, err := rt.remake(ctx, sys.Code, withinPart)
		if err == nil && again.within == nil {
			err = errors.New("its script now gives a system without one")
		}
		if err != nil {
			return cannotRestore(ctx, "function bound.within", err)
		}
		restored.Bound.Within = again.Bound.Within
	}
	*sys = restored
	return nil
}

func cannotRestore(ctx context.Context, what string, err error) error {
	if cause := context.Cause(ctx); cause != nil {
		return cause
	}
	// The text alone is kept: a recorded script that calls os.exit must not choose the command's status.
	return fmt.Errorf("the result's %s is written in Lua, and cannot be made again from the result: %s", what, err.Error())
}

// remake follows the recipe for a part, and returns a system that has it.
func (rt *Runtime) remake(ctx context.Context, code *system.Code, part string) (*systemValue, error) {
	if code == nil {
		code = &system.Code{}
	}
	settings := withoutPrefix(code.Settings, part+".")
	at := place{path: settings["file"], recorded: withoutPrefix(code.Files, part+"/")}
	given := &params{given: withoutPrefix(settings, "param.")}

	var sys *systemValue
	var err error
	switch settings["from"] {
	case fromOrderFile:
		o, err := rt.newScript(at, given).returnedOrder(ctx)
		if err != nil {
			return nil, err
		}
		sys = &systemValue{}
		sys.useOrder(o)
		return sys, nil
	case fromModel:
		sys, _, err = rt.loadSystem(ctx, at, given)
	case fromSearch:
		sys, err = rt.newScript(at, given).runToSearch(ctx, settings)
	case fromPrompt:
		err = errors.New("it was typed at the REPL; put the system in a file, and search again")
	default:
		err = errors.New("its script is not recorded there; put the system in a file, and search again")
	}
	if err == nil && sys.shape() != settings["shape"] {
		err = errors.New("its script now gives another system; it must not depend on the clock or on chance")
	}
	return sys, err
}

// runToSearch runs a script until one of its searches is about to start, so
// that its variables are as they were then, and returns that search's system.
func (s *script) runToSearch(ctx context.Context, settings map[string]string) (sys *systemValue, err error) {
	if settings["program"] != "" {
		var args []string
		for given := withoutPrefix(settings, "arg."); len(args) < len(given); {
			args = append(args, given[strconv.Itoa(len(args)+1)])
		}
		s.asProgram(args)
	}
	ctx, stop := context.WithCancel(ctx) // unlike an error, this gets past the script's pcall
	defer stop()
	s.reached = func(number int, searched *systemValue) {
		if strconv.Itoa(number) == settings["search"] {
			sys = searched
			stop()
		}
	}
	if _, err = s.run(ctx); sys != nil {
		return sys, nil
	} else if err == nil {
		err = errors.New("its script now ends before that search; it must not depend on the clock or on chance")
	}
	return nil, err
}
