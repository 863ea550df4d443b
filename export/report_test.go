// The browser's driver is slow to compile, so only CI builds this file unasked.

//go:build browser

package export_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/export"
)

// tab is a report in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(enginetest.Program(t, "chromium")), chromedp.DisableGPU, chromedp.StartTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("window-size", "1300,900"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	check(t, chromedp.Do(ctx))
	return ctx
}

// show opens a subject's report. Anything on the console, and any request for something else, fails the test.
func show(browser context.Context, t *testing.T, subject export.Subject) tab {
	path := filepath.Join(t.TempDir(), "report.html")
	_, err := export.Draw(t.Context(), path, subject)
	check(t, err)
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()

	ctx, cancel := chromedp.NewContext(browser)
	check(t, chromedp.Do(ctx))
	var mutex sync.Mutex
	var events []string
	check(t, chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				events = append(events, e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			events = append(events, fmt.Sprintf("exception: %+v", e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			events = append(events, "a console message")
		case *log.EventEntryAdded:
			events = append(events, e.Entry.Text)
		}
	}))
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		if len(events) != 1 || events[0] != address {
			t.Errorf("want only the request for the page, got %q", events)
		}
	})
	check(t, chromedp.Do(ctx, chromedp.Navigate(address)))
	return tab{t, ctx}
}

func (t tab) do(action chromedp.Action[chromedp.Void]) {
	t.Helper()
	check(t, chromedp.Do(t.ctx, action))
}

// visible returns the text of each visible element that the selector finds.
func (t tab) visible(selector string) []string {
	t.Helper()
	texts, err := chromedp.Run(t.ctx, chromedp.Evaluate[[]string](fmt.Sprintf(
		"[...document.querySelectorAll(%q)].filter(e => e.getClientRects().length > 0).map(e => e.textContent)", selector)))
	check(t, err)
	return texts
}

func (t tab) shows(selector, want string) {
	t.Helper()
	if got := strings.Join(t.visible(selector), "|"); got != want {
		t.Errorf("%s shows %.300q, want %q", selector, got, want)
	}
}

func (t tab) mentions(selector string, wanted ...string) {
	t.Helper()
	mentions(t, strings.Join(t.visible(selector), "|"), wanted...)
}

func TestReportInABrowser(t *testing.T) {
	enginetest.Program(t, "dot")
	browser := startBrowser(t)

	t.Run("stepping", func(t *testing.T) {
		page := show(browser, t, export.Result(unsafeResult()))
		page.shows("#verdict", "unsafe-if-lossy")
		page.mentions("header", export.Meaning("unsafe-if-lossy"), "a warning")
		for _, step := range [][2]string{
			{kb.ArrowLeft, "Start: initial graph 1"}, {kb.ArrowRight, "Step 1: arrive"}, {kb.End, "Error 1 is reached"}, {kb.ArrowRight, "Error 1 is reached"},
			{kb.ArrowLeft + kb.ArrowLeft, "Step 4: lossy"}, {kb.Home, "Start: initial graph 1"},
		} {
			page.do(chromedp.KeyEvent(step[0]))
			page.shows(".frame figcaption", step[1])
		}
		page.do(chromedp.Click(chromedp.CSS("#next")))
		page.do(chromedp.Click(chromedp.CSS("#next")))
		page.shows("#position", "step 2 of 5")
		page.mentions(".frame svg text", "+ Talk", "− Idle")
		page.shows("#applied figcaption", "meet")
		page.do(chromedp.Click(chromedp.CSS("#steps li:nth-child(4) button")))
		page.shows(".frame figcaption", "Step 3: fuse")
		page.mentions("#chart text", "round", "working set")
	})

	t.Run("filtering", func(t *testing.T) {
		page := show(browser, t, export.Result(unsafeResult()))
		page.shows("#gallery figcaption", "#1: error 1|#2|#3|#4")
		page.do(chromedp.SendKeys(chromedp.CSS("#filter"), "hub"+kb.ArrowRight))
		page.shows("#gallery figcaption", "#2|#3|#4")
		page.shows("#position", "start") // keys in the field do not step
		page.do(chromedp.Click(chromedp.CSS(`.chip[value="0"]`)))
		page.shows(`.chip[aria-pressed="true"]`, "Busy")
		page.shows("#gallery figcaption", "#2")
		page.do(chromedp.SendKeys(chromedp.CSS("#filter"), " nothing"))
		page.shows("#matches", "0 of 4 graphs")
	})

	t.Run("30,000 graphs", func(t *testing.T) {
		page := show(browser, t, export.Result(largeResult(30_000)))
		page.shows("#census", "The first 240 of 30,000 graphs are drawn, and the other 29,760 are listed.")
		page.do(chromedp.SendKeys(chromedp.CSS("#filter"), "Seventh"))
		page.shows("#matches", "4,286 of 30,000 graphs")
		page.do(chromedp.Click(chromedp.CSS("#more")))
		if drawn, listed := len(page.visible("#gallery svg")), len(page.visible("#listed li")); drawn != 35 || listed != 400 {
			t.Errorf("%d drawn and %d listed", drawn, listed)
		}
	})

	t.Run("proof", func(t *testing.T) {
		page := show(browser, t, export.Result(safeResult()))
		page.mentions("#proof svg text", "Folded")
		page.shows(".formula", "Hub + 2 × Shut ≤ 3")
		page.mentions("#basis", "No reachable graph contains")
		page.mentions("#chart text", "graphs expanded")
		show(browser, t, export.Result(finiteResult())).mentions("#proof svg text", "Reached")
	})

	t.Run("proof by patterns", func(t *testing.T) {
		page := show(browser, t, export.Result(proofByPatterns(t)))
		page.mentions("#basis > .cards .claim", "Whenever Dirty(a), then Copy(a).")
		page.shows("#basis > .cards figcaption", "Pattern 1|Pattern 2: error 1|Pattern 3: lemma 1")
		page.shows("#obvious details[open] figcaption", "")
		page.do(chromedp.Click(chromedp.CSS("#obvious summary")))
		page.shows("#obvious details[open] figcaption", "Pattern 4|Pattern 5")
	})

	t.Run("set-up", func(t *testing.T) {
		subject := export.Result(runWithSetup(t))
		page := show(browser, t, subject)
		page.shows("#steps button", "Start: after the set-up|Step 1: stop|Step 2: write|Error 1 is reached")
		page.do(chromedp.Click(chromedp.CSS("#setup-steps summary")))
		page.shows("#setup-steps[open] figcaption", "Start: initial graph 1|Set-up 1: add|Set-up 2: add")
		page = show(browser, t, subject.With(export.Style{Setup: true}))
		page.do(chromedp.KeyEvent(kb.ArrowRight))
		page.shows("#position, #applied figcaption", "set-up 1 of 2|add")
		page.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight))
		page.shows("#position, #applied figcaption", "step 1 of 2|stop")
	})

	t.Run("hostile labels", func(t *testing.T) {
		page := show(browser, t, export.Result(hostileResult()))
		page.mentions("h1", hostileLabels...)
		page.mentions("#graph-1 svg text", hostileLabels...)
		page.shows("img, svg b, h1 b, .card b", "")
		page.do(chromedp.SendKeys(chromedp.CSS("#filter"), "<b>bold</b>"))
		page.shows("#matches", "2 of 2 graphs")
	})

	t.Run("other subjects", func(t *testing.T) {
		sys := unsafeResult().System
		show(browser, t, export.System(sys)).shows("#rules figcaption", "arrive|meet|fuse|close")
		show(browser, t, export.Rule(sys.Rules[2])).mentions("svg text", "p=q")
		show(browser, t, export.Graphs()).shows("#matches", "0 of 0 graphs")
	})

	t.Run("without Graphviz", func(t *testing.T) {
		t.Setenv("PATH", t.TempDir())
		page := show(browser, t, export.Result(unsafeResult()))
		page.do(chromedp.KeyEvent(kb.ArrowRight))
		page.mentions(".frame", "− Open()", "Hub(h) Idle(a) Noise(h) Idle(p) Link(h,p)")
		page.mentions(".notice", "install Graphviz")
	})
}
