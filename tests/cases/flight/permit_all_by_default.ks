// options: --orbit Eeloo,50000
print homeconnection:isconnected and controlconnection:isconnected and exists("0:/main.ks").
//> True
