package limit

import (
	"context"
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]Size{
		"4GiB": 4 << 30, "4G": 4 << 30, "4gi": 4 << 30, "4GB": 4e9, "1.5 GiB": 3 << 29, "500MiB": 500 << 20,
		"64kb": 64000, "1T": 1 << 40, "1048577": 1<<20 + 1, "1B": 1,
	} {
		var got, again Size
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q gives %d, %v; want %d", text, got, err, want)
		}
		if err := again.Set(got.String()); err != nil || again != got {
			t.Errorf("%d is written %q, which gives %d, %v", got, got, again, err)
		}
	}
	for _, text := range []string{"", "lots", "GiB", "-1G", "0", "4", "4X", "4GiBs", "4GBB", "NaN", "1e30G", "4Ä"} {
		var got Size
		if got.Set(text) == nil {
			t.Errorf("%q was taken as %d", text, got)
		}
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]string{"30s": "30s", "30": "30s", "0.5": "500ms", "90m": "1h30m", "2h": "2h", "10m": "10m", "none": "0"} {
		var got Duration
		if err := got.Set(text); err != nil || got.String() != want {
			t.Errorf("%q gives %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "soon", "-1s", "3 days"} {
		var got Duration
		if got.Set(text) == nil {
			t.Errorf("%q was taken as %s", text, got)
		}
	}
}

func cause(ctx context.Context, t *testing.T) string {
	t.Helper()
	select {
	case <-ctx.Done():
	case <-time.After(time.Minute):
		t.Fatal("the work was not stopped")
	}
	if !IsStop(context.Cause(ctx)) {
		t.Fatalf("the cause %v is no Stop", context.Cause(ctx))
	}
	return context.Cause(ctx).Error()
}

func TestTimeout(t *testing.T) {
	ctx, release := Limits{Timeout: Duration(time.Millisecond)}.Watch(t.Context())
	defer release()
	if got := cause(ctx, t); got != "the timeout of 1ms passed" {
		t.Error(got)
	}
}

func TestMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	ctx, release := Limits{Memory: 64 << 20}.Watch(t.Context())
	defer release()
	kept := make([]byte, 60<<20)
	if got := cause(ctx, t); got != "the memory limit of 64MiB was reached" {
		t.Error(got)
	}
	runtime.KeepAlive(kept)
}

func TestGarbageDoesNotCount(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	g := gauge{limit: 64 << 20}
	for range 3 {
		runtime.KeepAlive(make([]byte, 40<<20))
		if g.exhausted() {
			t.Fatal("garbage exhausted the limit")
		}
	}
}

func TestTheResultMustFitToo(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for reserve, want := range map[Size]bool{100 << 20: false, 900 << 20: true} {
		g := gauge{limit: 1 << 30, reserve: func() Size { return reserve }}
		if got := g.exhausted(); got != want {
			t.Errorf("with %s of 1GiB in reserve, exhausted is %v", reserve, got)
		}
	}
}

func TestDefaultMemoryIsKnown(t *testing.T) {
	if got := DefaultMemory(); got < 64<<20 {
		t.Errorf("the default limit is %s", got)
	}
}

func TestOneCoreGetsItsShare(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	defer UseCores(0)
	UseCores(1)
	var g gauge
	if err := g.limit.Set("share"); err != nil {
		t.Fatal(err)
	}
	g.exhausted()
	if want := DefaultMemory() / Size(allCores); runtime.GOMAXPROCS(0) != 1 || g.limit != want {
		t.Errorf("%d cores and %s, want 1 and %s", runtime.GOMAXPROCS(0), g.limit, want)
	}
}
