types:
  money: { type: decimal, scale: 2 }
records:
  header:
    fields:
      - { type: literal, value: HEAD }
      - { name: company, width: 12 }
      - { name: run, type: date, format: YYYYMMDD }
  employee:
    fields:
      - { name: id, type: integer, width: 6 }
      - { name: name, columns: 7-18 }
      - { type: filler, width: 2 }
      - { name: left, type: date, format: YYYYMMDD, nullable: true }
      - { name: pay, type: money, width: 9 }
  footer:
    fields:
      - { type: literal, value: FOOT }
      - { name: count, type: integer, width: 6 }
      - { name: total, type: money, width: 12 }
sections:
  - { name: header }
  - { name: body, record: employee, many: true }
  - { name: footer }
controls:
  footer.count: { count: body }
  footer.total: { sum: body.pay }
