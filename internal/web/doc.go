// Package web holds the pages of the dashboard, the stations and the editor, and what their servers
// share: who may connect, and JSON over HTTP.
//
// The folder page is served as it is. It has ES modules, with their types in JSDoc, which a test checks.
package web
