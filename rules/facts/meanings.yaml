# What a registered LLFC means when the schedule in force does not say.
format: 1

looked_up:
  registered.not_in_schedule:
    label: LLFC in use but not in the schedule
    type: flag
    blank: none
    means: The schedule in force lacks the LLFC, but Market Domain Data has it in use and nothing gives it to another GSP group.
  registered.borrowed_year:
    label: year of the schedule that gave the LLFC's meaning
    type: text
    blank: none
    means: The charging year of the nearest schedule that prints the LLFC, where none is in force.
  schedule.remedy:
    label: way to get the schedule
    type: text
    blank: none
    means: Where no schedule is held, the command that downloads it, or else where its publisher keeps it.
