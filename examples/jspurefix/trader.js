// A small trading terminal on jspurefix. examples/README.md says how to run it.
// Orders and holdings change only when the exchange says so, never when a request is sent.

require('reflect-metadata')
const { randomUUID } = require('node:crypto')
const { createInterface } = require('node:readline')
const { parseArgs } = require('node:util')
const { AsciiSession, EmptyLogFactory, SessionLauncher } = require('jspurefix')

const BUY = '1'
const SELL = '2'
const USAGE = `Commands, with a symbol in quotes:
  buy SYMBOL QUANTITY PRICE      sell SYMBOL QUANTITY PRICE
  cancel SYMBOL                  its newest open order
  leave SYMBOL QUANTITY          replace that order, so that this many shares stay open
  flatten SYMBOL PRICE           sell all that was bought
  logout`
const EVENTS = { 0: 'accepted', 4: 'cancelled', 5: 'replaced', 8: 'refused', C: 'expired', I: 'status' }

// It outlives a connection.
class Blotter {
  orders = new Map() // the open ones, by OrderID(37)
  fills = new Map() // shares bought, or sold if negative, by ExecID(17)
  holdings = new Map()
  seen = new Set()

  // jspurefix hands over possible duplicates, and messages beyond a gap, so a report can come twice.
  isNew (report) {
    const id = report.getString(17)
    return !this.seen.has(id) && Boolean(this.seen.add(id))
  }

  take (report) {
    const [kind, symbol, side, id] = [150, 55, 54, 37].map(tag => report.getString(tag))
    const [left, filled, price] = [151, 14, 44].map(tag => Number(report.getString(tag)))
    if (left) this.orders.set(id, { clientId: report.getString(11), symbol, side, price, filled })
    else this.orders.delete(id)
    if (kind === 'F') {
      const shares = Number(report.getString(32)) * (side === BUY ? 1 : -1)
      this.fills.set(report.getString(17), shares)
      return `filled ${Math.abs(shares)} ${symbol} at ${report.getString(31)}, holding ${this.add(symbol, shares)}`
    }
    if (kind === 'H') {
      const shares = this.fills.get(report.getString(19)) ?? 0
      return `trade cancelled in ${symbol}, holding ${this.add(symbol, -shares)}`
    }
    return `${EVENTS[kind] ?? kind} ${symbol}, ${left} open`
  }

  add (symbol, shares) {
    return this.holdings.set(symbol, this.holding(symbol) + shares).get(symbol)
  }

  holding (symbol) {
    return this.holdings.get(symbol) ?? 0
  }

  newest (symbol) {
    const order = [...this.orders.values()].findLast(each => each.symbol === symbol)
    if (!order) throw new Error(`there is no open order in ${symbol}`)
    return order
  }
}

class Trader extends AsciiSession {
  blotter = new Blotter()

  constructor (config, giveUp) {
    super(config)
    this.giveUp = giveUp
  }

  commands = {
    buy: (symbol, quantity, price) => this.enter(symbol, BUY, quantity, price),
    sell: (symbol, quantity, price) => this.enter(symbol, SELL, quantity, price),
    flatten: (symbol, price) => this.enter(symbol, SELL, this.blotter.holding(symbol), price),
    cancel: symbol => {
      const order = this.blotter.newest(symbol)
      this.request('F', symbol, order.side, { OrigClOrdID: order.clientId })
    },
    leave: (symbol, quantity) => {
      const order = this.blotter.newest(symbol)
      const total = order.filled + Number(quantity) // OrderQty(38) includes what is filled
      this.request('G', symbol, order.side, { OrigClOrdID: order.clientId, ...limit(total, order.price) })
    },
    logout: () => this.logOut()
  }

  enter (symbol, side, quantity, price) {
    this.request('D', symbol, side, limit(quantity, price))
  }

  request (kind, symbol, side, fields) {
    if (!this.isLoggedOn) throw new Error('not logged on, so nothing was sent')
    const common = { ClOrdID: randomUUID(), Instrument: { Symbol: symbol }, Side: side, TransactTime: new Date() }
    this.send(kind, { ...common, ...fields })
  }

  obey (line) {
    const [verb, ...words] = [...line.matchAll(/"([^"]*)"|\S+/g)].map(found => found[1] ?? found[0])
    try {
      if (!Object.hasOwn(this.commands, verb) || this.commands[verb].length !== words.length) {
        throw new Error(`not a command: ${line}`)
      }
      this.commands[verb](...words)
    } catch (error) {
      console.log(`${error.message}\n${USAGE}`)
    }
  }

  logOut () {
    if (this.isLeaving) return
    this.isLeaving = true
    if (this.isLoggedOn) this.done()
    else this.giveUp()
  }

  onReady () {
    console.log('logged on')
    this.isLoggedOn = true
    this.input ??= createInterface({ input: process.stdin })
      .on('line', line => line.trim() && this.obey(line))
      .on('close', () => this.logOut())
  }

  onApplicationMsg (kind, message) {
    if (kind === '8' && !this.blotter.isNew(message)) return
    const news = kind === '8' ? this.blotter.take(message) : 'refused'
    console.log(`#${message.getString(34)} ${news} ${message.getString(58) ?? ''}`.trimEnd())
  }

  onSessionMsg (kind, message) {
    if ('35'.includes(kind) && message.getString(58)) console.log(`the exchange says: ${message.getString(58)}`)
    if (kind === '5' && !this.isLoggedOn) this.isRefused = true
    super.onSessionMsg(kind, message)
  }

  onStopped () {
    console.log('disconnected')
    // A Logon that was refused is not repeated, as wrong passwords would lock the operator.
    if (this.isLeaving || this.isRefused) this.giveUp()
    this.isLoggedOn = false
  }

  onLogon () {
    return true
  }

  onDecoded () {}

  onEncoded () {}
}

function limit (quantity, price) {
  if (!Number.isInteger(Number(quantity)) || !(Number(price) > 0)) throw new Error('not a quantity and a price')
  return { OrderQtyData: { OrderQty: Number(quantity) }, OrdType: '2', Price: Number(price) }
}

class Launcher extends SessionLauncher {
  constructor (options, password) {
    const application = {
      name: 'trader',
      type: 'initiator',
      protocol: 'ascii',
      dictionary: 'qf44', // the stock FIX 4.4 dictionary
      tcp: { host: options.host, port: Number(options.port) },
      resilient: true, // the same session, on a new connection
      reconnectSeconds: 1,
      recoveryAttemptSeconds: 1,
      backoffFailConnectSeconds: 1
    }
    const session = {
      application,
      BeginString: 'FIX.4.4',
      SenderCompId: options.sender,
      TargetCompID: 'BMV',
      Username: options.username,
      Password: password,
      HeartBtInt: Number(options.heartbeat),
      ResetSeqNumFlag: false, // a reset would discard the reports that came while it was away
      store: { type: 'file', directory: options.store }
    }
    super(session, null, new EmptyLogFactory())
  }

  makeFactory () {
    return { makeSession: config => (this.trader = new Trader(config, () => this.stop())) }
  }
}

async function main () {
  const defaults = { host: '127.0.0.1', port: '9880', sender: 'ALFA1', username: 'alfa-op', heartbeat: '30', store: 'store' }
  const options = Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }])
  const { values } = parseArgs({ options: Object.fromEntries(options) })
  if (!process.env.REMATE_PASSWORD) throw new Error("put the operator's password in REMATE_PASSWORD")
  console.log(USAGE)
  const launcher = new Launcher(values, process.env.REMATE_PASSWORD)
  try {
    await launcher.run()
  } finally {
    process.stdin.destroy()
  }
  if (!launcher.trader.isLeaving) throw new Error('the exchange ended the session')
}

main().catch(error => {
  console.error(error.message)
  process.exitCode = 1
})
