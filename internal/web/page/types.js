// The shapes of the API's JSON; docs/dashboard.md says what the fields mean.
// Only comments refer to this file, so no browser loads it.

/**
 * @typedef {number[]} Point x, y and, in a pose, yaw
 * @typedef {{in?: string[], out?: string[]}} Area
 * @typedef {{name: string, level?: string, rect?: number[], circle?: number[], polygon?: Point[], exclusive?: boolean, capacity?: number, charger?: boolean, parking?: boolean,
 *   no_go?: boolean, speed?: number, heading?: number, direction?: number}} Region
 * @typedef {{width: number, height: number, resolution: number, origin: Point, cells: string}} Grid
 * @typedef {{size?: Point, grid?: Grid, keepout?: Grid, walls?: number[][], regions?: Region[]}} Site
 * @typedef {{name: string, model?: string, dock?: string, assume?: {text: string}[], guarantee?: {text: string}[]}} RobotConfig
 * @typedef {{name: string, model?: string, radius: number}} VisitorConfig
 * @typedef {{name: string, level?: string, from: Point, to: Point}} Door
 * @typedef {{name: string, cabin: {rect?: number[], polygon?: Point[]}, levels: string[]}} Lift
 * @typedef {{site: Site, building?: {levels?: {name: string, site?: Site}[], doors?: Door[], lifts?: Lift[]}}} Premises
 * @typedef {Premises & {robots: RobotConfig[], visitors?: VisitorConfig[], signals?: {name: string, by: string}[], tuning: {threshold: number}}} Config
 * @typedef {{id: string, config: Config, radii: Record<string, number>}} Setting
 */

/**
 * @typedef {{agent: string, region: string, enters: boolean, relation?: string}} Move
 * @typedef {{goal?: Area & {at: Point}, avoid?: Area[], detour?: Area[]}} Plan
 * @typedef {{to: Area, signals?: string[], kind: string}} Edge
 * @typedef {{context?: string[], plan: Plan, intents?: {moves: Move[], plan: Plan}[], edges?: Edge[], waiting?: string}} Transition
 * @typedef {{from: number, path: Point[] | null, limit: number}} Grant
 * @typedef {{name: string, pose?: Point, level?: string, speed?: number, age?: number, in?: string[], doing: string, why?: string, on?: string,
 *   order?: number, load?: number, power?: {percent?: number, docked?: boolean}, transition?: Transition, grant?: Grant}} Robot
 * @typedef {{visitor: string, track?: number, level?: string, at: Point, velocity: Point}} Visitor
 * @typedef {{visit: string, do?: string, dwell?: number, confirm?: boolean}} Stop
 * @typedef {{reference?: string, robot?: string, model?: string, visit?: string[], stops?: Stop[], priority?: number, deadline?: number}} Request
 * @typedef {{order: number, request: string, stage: string, robot?: string, region?: string, reason?: string, reference?: string, stop?: number,
 *   awaiting?: string, asked: Request, sent?: string, due?: string, eta?: string, ended?: string}} Order
 * @typedef {{kind: string, robot?: string, order?: number, text: string, acknowledged?: boolean}} Alarm
 * @typedef {{robot: string, rule: string, assumption?: boolean, by?: string[]}} Breach
 * @typedef {{door: string, mode: string, jammed?: boolean}} DoorState
 * @typedef {{lift: string, level?: string, door: string, moving?: boolean, offline?: boolean, jammed?: boolean}} LiftState
 * @typedef {{time: number, seq: number, type: string, robot?: string, text: string}} Note
 */

/**
 * @typedef {Move & {p: number, seconds: number, binding?: boolean}} Belief
 * @typedef {{intent?: string, belief: number, path: Point[] | null, others?: {name: string, path: Point[] | null}[]}} Branch
 * @typedef {{step: number, trunk: number, branches: Branch[] | null, avoid?: Area[]}} Game
 * @typedef {{time: number, beliefs?: Belief[], limited?: string, solve?: {status: string, iterations: number}, ms?: number, game?: Game}} Thought
 * @typedef {{robot: string, now?: Thought, past: Thought[]}} Mind
 * @typedef {{time: number, robot?: string}} Mark
 * @typedef {{origin: number, begin: number, end: number, reading?: boolean, flaw?: string, previous: Record<string, Mark>, next: Record<string, Mark>}} Position
 * @typedef {{time: number, fleet?: string, problem?: string, stopped: boolean, robots: Robot[], visitors: Visitor[], orders: Order[], open: number,
 *   signals: string[], alarms: Alarm[], broken: Breach[], notes: Note[], doors?: DoorState[], lifts?: LiftState[], mind?: Mind, replay?: Position,
 *   station?: string, places?: Region[], key?: string}} Frame the last three are only in a station's
 */

/**
 * All that the floor and the panels are drawn from.
 * @typedef {object} Scene
 * @property {Frame} frame
 * @property {Setting} setting
 * @property {Robot | undefined} chosen
 * @property {Mind | undefined} mind the chosen robot's
 * @property {(intent?: string) => number} tone the colour of an intent, the same everywhere
 */

export {};
