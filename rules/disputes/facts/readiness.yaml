# What is known of a request only once its files have been read and both sides have been priced.
format: 1

looked_up:
  request.lacks_fields: {label: fields lacking, type: flag, blank: none, means: The result lists something under `missing`.}
  request.inputs_read: {label: every input read, type: flag, blank: none, means: "The MPAN's rows were read, and so was any consumption given for it."}
  request.asks_change: {label: change asked for, type: flag, blank: none, means: The true facts give another tariff or another charge than the registered one.}
  request.supposed: {label: correction only supposed, type: flag, blank: none, means: The case is marked as a what-if.}

decided:
  complete: {label: request complete, type: flag, blank: none, means: The request can be sent as it is.}
