package regress

import (
	"encoding/xml"
	"io"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     float64     `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Time    float64    `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
	Output  string     `xml:"system-out,omitempty"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
}

// WriteJUnit writes the outcomes as JUnit XML.
func WriteJUnit(w io.Writer, outcomes []Outcome) error {
	suite := junitSuite{Name: "oscgen regress", Tests: len(outcomes)}
	var milliseconds int64
	for _, o := range outcomes {
		c, note := junitCase{Name: o.Name, Class: "oscgen.regress", Time: float64(o.Took.Milliseconds()) / 1000}, &junitNote{o.Message}
		if o.Runs > 0 {
			c.Output = o.Message
		}
		switch o.Verdict {
		case Failed:
			c.Failure, suite.Failures = note, suite.Failures+1
		case Broken:
			c.Error, suite.Errors = note, suite.Errors+1
		case Fresh:
			c.Skipped, suite.Skipped = note, suite.Skipped+1
		}
		suite.Cases, milliseconds = append(suite.Cases, c), milliseconds+o.Took.Milliseconds()
	}
	suite.Time = float64(milliseconds) / 1000
	text, err := xml.MarshalIndent(suite, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}
