package main

type dashboardCommands struct{}
