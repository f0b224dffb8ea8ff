openapi: 3.1.0
info:
  title: hedge
  version: "1"
  description: Orders and operation of a fleet of robots. Answers may gain keys; ignore those that you do not know.
security: [{token: []}, {}]
paths:
  /api/orders:
    post:
      operationId: placeOrder
      summary: Place an order. With a reference it is safe to repeat.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
      responses:
        "201": {description: It is stored and accepted., content: {application/json: {schema: {$ref: "#/components/schemas/OrderStatus"}}}}
        "200": {description: It was placed before., content: {application/json: {schema: {$ref: "#/components/schemas/OrderStatus"}}}}
        "409": {description: Its reference is that of a different order., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        "422": {description: It makes no sense or cannot be served., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        default: {$ref: "#/components/responses/Refusal"}
    get:
      operationId: listOrders
      summary: List open and remembered orders by rising number.
      parameters:
        - {name: robot, in: query, schema: {type: string}, description: Only those of this robot.}
        - {name: stage, in: query, schema: {$ref: "#/components/schemas/Stage"}, description: Only those at this stage.}
        - {name: open, in: query, schema: {const: true}, description: Only those that have not ended.}
        - {name: after, in: query, schema: {type: integer}, description: The next of the page before.}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 100}, description: The most to list.}
      responses:
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/OrderPage"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/orders/{reference}:
    get:
      operationId: getOrder
      summary: Look an order up.
      parameters:
        - {$ref: "#/components/parameters/Reference"}
      responses:
        "200": {description: The order., content: {application/json: {schema: {$ref: "#/components/schemas/OrderStatus"}}}}
        "404": {description: There is no such order., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/orders/{reference}/confirm:
    post:
      operationId: confirmOrder
      summary: Let the robot go on from the stop where it waits.
      parameters:
        - {$ref: "#/components/parameters/Reference"}
      requestBody: {required: false, content: {application/json: {schema: {$ref: "#/components/schemas/AtStop"}}}}
      responses:
        "200": {description: It is confirmed., content: {application/json: {schema: {$ref: "#/components/schemas/OrderStatus"}}}}
        "404": {description: There is no such order., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        "409": {description: It awaits no confirmation there., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/orders/{reference}/cancel:
    post:
      operationId: cancelOrder
      summary: Withdraw an order. It is safe to repeat.
      parameters:
        - {$ref: "#/components/parameters/Reference"}
      responses:
        "200": {description: It is cancelled., content: {application/json: {schema: {$ref: "#/components/schemas/OrderStatus"}}}}
        "404": {description: There is no such order., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        "409": {description: It has ended otherwise., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/events:
    get:
      operationId: streamEvents
      summary: Follow the fleet as server-sent events.
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: integer}, description: Go on after this id. Without one the stream begins now.}
        - {name: after, in: query, schema: {type: integer}, description: The same for clients that cannot set headers.}
      responses:
        "200": {description: The data of each event is an Event., content: {text/event-stream: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/order:
    post:
      operationId: order
      summary: Place an order without waiting for its acceptance.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/cancel:
    post:
      operationId: cancel
      summary: Withdraw an order, or all of a robot's.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Cancel"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/confirm:
    post:
      operationId: confirm
      summary: Confirm a stop.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Confirm"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/stop:
    post:
      operationId: stop
      summary: Stop a robot, or the fleet.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/RobotOrFleet"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/resume:
    post:
      operationId: resume
      summary: Let a robot, or the fleet, go on.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/RobotOrFleet"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/retire:
    post:
      operationId: retire
      summary: Take a robot out of service.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OneRobot"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/charge:
    post:
      operationId: charge
      summary: Send a robot to charge.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OneRobot"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/acknowledge:
    post:
      operationId: acknowledge
      summary: Mark alarms as seen.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Acknowledge"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/switch:
    post:
      operationId: switch
      summary: Set or clear a signal.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Switch"}}}}
      responses:
        "200": {description: The request is in the log., content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/frame:
    get:
      operationId: getFrame
      summary: Show the fleet at one moment.
      parameters:
        - {name: robot, in: query, schema: {type: string}, description: Add detail on this robot.}
        - {name: t, in: query, schema: {type: number}, description: Seconds into a replay.}
      responses:
        "200": {description: The frame., content: {application/json: {schema: {$ref: "#/components/schemas/Frame"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/fleet:
    get:
      operationId: getFleet
      summary: Give the configuration in force.
      parameters:
        - {name: t, in: query, schema: {type: number}, description: Seconds into a replay.}
      responses:
        "200": {description: The configuration., content: {application/json: {schema: {$ref: "#/components/schemas/Fleet"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/marks:
    get:
      operationId: getMarks
      summary: List the alarms and breaches of a replay.
      responses:
        "200": {description: The marks by kind., content: {application/json: {schema: {$ref: "#/components/schemas/Object"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/openapi.json:
    get:
      operationId: describe
      summary: Give this description.
      responses:
        "200": {description: The description., content: {application/json: {schema: {$ref: "#/components/schemas/Object"}}}}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    Reference: {name: reference, in: path, required: true, schema: {type: string}, description: "The order's reference, or ~ and its number."}
  responses:
    Refusal:
      description: 400 for a request that cannot be read, 401 and 403 for the token, 415 unless the body is JSON, 429 for too many streams, 503 while the fleet does not answer.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  schemas:
    Object: {type: object}
    Error: {type: object, required: [error], properties: {error: {type: string}}}
    Receipt: {type: object, required: [id, seq], properties: {id: {type: string, format: uuid}, seq: {type: integer}}}
    Stage: {type: string, enum: [queued, underway, arrived, done, refused, cancelled]}
    Seconds: {type: number, minimum: 0, maximum: 2592000}
    Order:
      type: object
      description: It has either visit or stops.
      properties:
        reference: {type: string, maxLength: 200}
        robot: {type: string}
        model: {type: string}
        visit: {type: array, maxItems: 1000, items: {type: string}}
        stops: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/Stop"}}
        dwell: {$ref: "#/components/schemas/Seconds"}
        priority: {type: integer, minimum: -1000000, maximum: 1000000}
        deadline: {$ref: "#/components/schemas/Seconds"}
        give_up: {$ref: "#/components/schemas/Seconds"}
    Stop:
      type: object
      required: [visit]
      properties:
        visit: {type: string}
        do: {type: string, enum: [load, unload, charge]}
        dwell: {$ref: "#/components/schemas/Seconds"}
        confirm: {type: boolean}
        timeout: {$ref: "#/components/schemas/Seconds"}
    OrderStatus:
      type: object
      required: [order, request, stage, asked]
      properties:
        order: {type: integer}
        request: {type: string, format: uuid}
        reference: {type: string}
        stage: {$ref: "#/components/schemas/Stage"}
        robot: {type: string}
        region: {type: string}
        stop: {type: integer, description: "The present stop, from 1, if the stops are written out."}
        awaiting: {type: string, enum: [load, unload, charge, confirmation]}
        loaded: {type: boolean}
        reason: {type: string}
        asked: {type: object, description: "The Order as it came, which for a refused one may be unsound."}
        sent: {type: string, format: date-time}
        due: {type: string, format: date-time}
        eta: {type: string, format: date-time, description: When a robot is expected at the last stop.}
        ended: {type: string, format: date-time}
    OrderPage:
      type: object
      required: [orders, seq]
      properties:
        orders: {type: array, items: {$ref: "#/components/schemas/OrderStatus"}}
        next: {type: integer, description: Present if more follow; give it as after.}
        seq: {type: integer, description: The id after which the event stream goes on from this page.}
    Event:
      type: object
      description: A progress has an OrderStatus's keys up to reason. A gap says that the log no longer has the events before it.
      required: [type, seq]
      properties:
        type: {type: string, enum: [progress, alarm, notice, signal, action, breach, gap]}
        seq: {type: integer}
        time: {type: string, format: date-time}
        reference: {type: string}
        stage: {$ref: "#/components/schemas/Stage"}
    AtStop: {type: object, properties: {stop: {type: integer, description: "With it, a repeat cannot confirm a later stop."}}}
    Confirm: {type: object, properties: {order: {type: integer}, reference: {type: string}, stop: {type: integer}}}
    Cancel: {type: object, properties: {order: {type: integer}, reference: {type: string}, robot: {type: string}}}
    RobotOrFleet: {type: object, properties: {robot: {type: string}}}
    OneRobot: {type: object, required: [robot], properties: {robot: {type: string}}}
    Acknowledge: {type: object, properties: {kind: {type: string}, robot: {type: string}, order: {type: integer}}}
    Switch: {type: object, required: [signal], properties: {signal: {type: string}, "on": {type: boolean}}}
    Frame:
      type: object
      required: [time, stopped, robots, visitors, orders, open, signals, alarms, broken, notes]
      properties:
        time: {type: integer}
        stopped: {type: boolean}
        robots: {type: array, items: {type: object, required: [name, doing]}}
        orders: {type: array, items: {$ref: "#/components/schemas/OrderStatus"}}
        open: {type: integer}
        doors: {type: array, items: {type: object, required: [door, mode]}}
        lifts: {type: array, items: {type: object, required: [lift, door]}}
        alarms: {type: array, items: {type: object, required: [kind, text]}}
    Fleet: {type: object, required: [id, config, radii]}
