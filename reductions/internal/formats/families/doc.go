// Package families reads families of sets.
package families
