// What the server sends. Live/Views.cs and Live/TraceView.cs write these shapes.

/**
 * @typedef {object} State
 * @property {Status} [status]
 * @property {{component: string, label: string}[]} [apps]
 * @property {{component: string, launchMode: string, enabled: boolean}[]} [activities] Those of the top activity's app.
 * @property {Phone} [phone]
 * @property {Notice[]} [notifications]
 * @property {{tasks: Task[], why: string[]}} [tasks]
 * @property {{processes: Process[], memory: Memory}} [processes]
 * @property {BootStep[]} [boot]
 * @property {{isOn: boolean, actionsBegun: number}} [trace]
 */

/** @typedef {{state: 'up' | 'restarting' | 'down' | 'stalled', detail: string, systemServer: number, nodes: string[]}} Status */

/**
 * @typedef {object} Phone
 * @property {Top | null} top
 * @property {boolean} awake
 * @property {boolean} landscape
 * @property {{id: number, size: number, component: string, top: string | null}[]} recents
 * @property {{name: string, reason: string}[]} notResponding
 */

/**
 * @typedef {object} Top
 * @property {'launcher' | 'chooser' | 'code' | 'stand-in'} kind
 * @property {string} component
 * @property {string} label
 * @property {string} state
 * @property {string | null} text What it shows; null until it has answered.
 */

/** @typedef {{number: number, package: string, title: string, text: string, ongoing: boolean, tappable: boolean}} Notice */

/** @typedef {{id: number, isHome: boolean, affinity: string | null, display: number, activities: Activity[]}} Task */
/** @typedef {{token: number, component: string, name: string, state: string, pid: number | null}} Activity */

/**
 * @typedef {object} Process
 * @property {string} name
 * @property {string} node
 * @property {number} pid
 * @property {number} adj
 * @property {string} level
 * @property {string} type
 * @property {Link[]} uses
 * @property {Link[]} usedBy
 */

/** @typedef {{process: string, component: string, kind: 'binding' | 'provider', flags: string}} Link */
/** @typedef {{total: number, system: number, apps: number, pressure: number, status: string}} Memory In KiB. */
/** @typedef {{name: string, depth: number, at: number, took: number, failure: string | null}} BootStep */
/** @typedef {{time: string, buffer: string, priority: number, pid: number, tag: string, text: string}} LogEntry */

/**
 * @typedef {object} Trace
 * @property {{id: string, label: string, count: number}[]} actions Newest first.
 * @property {string | null} action The one whose messages these are.
 * @property {Message[]} messages No more than the first few thousand.
 * @property {Record<string, {process: string, pid: number, node: string}>} lanes
 */

/**
 * @typedef {object} Message
 * @property {string} id
 * @property {string} parent
 * @property {string} from
 * @property {string} to
 * @property {string} kind
 * @property {string} name
 * @property {string} node
 * @property {number} at Milliseconds since the action's first message.
 * @property {number} took
 * @property {{name: string, text: string}[]} fields
 */

export {};
