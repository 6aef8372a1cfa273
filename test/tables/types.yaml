fields:
  - { name: id, type: integer, width: 4 }
  - { name: name, width: 6 }
  - { name: big, type: bigint, width: 18 }
  - { name: pay, type: decimal, width: 22, scale: 2 }
  - { name: day, type: date, format: YYYYMMDD, nullable: true }
  - { name: seen, type: date, format: YYYYMMDDHHmmssSSS }
  - { name: clock, type: time, format: HHmm }
